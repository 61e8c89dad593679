package priori_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"priori/internal/base/message"
	"priori/internal/testkit"
)

var updateCodes = flag.Bool("update", false, "write codes.tsv from the source")

// survey is what the source says of its messages.
type survey struct {
	files *token.FileSet
	info  *types.Info
	// templates are by code.
	templates  map[string][]string
	complaints []string
}

// TestCodes reads every call that makes a message, since no run of the product meets them all.
func TestCodes(t *testing.T) {
	t.Parallel()
	s := surveySource(t)
	for _, complaint := range s.complaints {
		t.Error(complaint)
	}
	t.Run("listed", func(t *testing.T) {
		if *updateCodes {
			testkit.Must(t, os.WriteFile("codes.tsv", s.list(), 0o600))
		}
		if listed, _ := os.ReadFile("codes.tsv"); !bytes.Equal(listed, s.list()) {
			t.Error("codes.tsv is out of date; run go test . -run TestCodes -update")
		}
	})
}

// listed is a package as `go list` describes it.
type listed struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
}

func surveySource(t *testing.T) *survey {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles", "./cmd/...").Output()
	testkit.Must(t, err)
	packages := map[string]listed{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var p listed
		testkit.Must(t, decoder.Decode(&p))
		packages[p.ImportPath] = p
	}
	s := &survey{files: token.NewFileSet(), templates: map[string][]string{}}
	config := types.Config{Importer: importer.ForCompiler(s.files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(packages[path].Export) })}
	for _, path := range slices.Sorted(maps.Keys(packages)) {
		if !strings.HasPrefix(path, "priori/") {
			continue
		}
		var files []*ast.File
		for _, name := range packages[path].GoFiles {
			file, err := parser.ParseFile(s.files, filepath.Join(packages[path].Dir, name), nil, parser.SkipObjectResolution)
			testkit.Must(t, err)
			files = append(files, file)
		}
		s.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
		_, err := config.Check(path, s.files, files, s.info)
		testkit.Must(t, err)
		for _, file := range files {
			ast.Inspect(file, s.visit)
		}
	}
	return s
}

func (s *survey) complain(at ast.Node, format string, args ...any) {
	s.complaints = append(s.complaints, fmt.Sprint(s.files.Position(at.Pos()), ": ", fmt.Sprintf(format, args...)))
}

func (s *survey) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.CallExpr:
		s.readMessage(node)
		s.checkUseOfText(node)
	case *ast.CompositeLit:
		s.checkLiteral(node)
	}
	return true
}

var (
	snakeCase = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	// coded are the types whose text must come with a code.
	coded = regexp.MustCompile(`^\*?priori/model\.(Fault|Violation|Unserved)$`)
)

// readMessage takes the code and the template of a call whose last parameters are those and the arguments.
func (s *survey) readMessage(call *ast.CallExpr) {
	signature, ok := s.info.TypeOf(call.Fun).(*types.Signature)
	if !ok || !signature.Variadic() || call.Ellipsis.IsValid() {
		return
	}
	first := signature.Params().Len() - 3
	if first < 0 || signature.Params().At(first).Type().String() != "priori/internal/base/message.Code" {
		return
	}
	codeValue, templateValue := s.info.Types[call.Args[first]].Value, s.info.Types[call.Args[first+1]].Value
	if codeValue == nil || templateValue == nil {
		s.complain(call, "a message's code and template must be constants")
		return
	}
	code, template := constant.StringVal(codeValue), constant.StringVal(templateValue)
	names := message.Names(template)
	if args := len(call.Args) - first - 2; args != len(names) {
		s.complain(call, "%s has %d values and %d arguments", code, len(names), args)
	}
	if slices.ContainsFunc(append(names, code), func(name string) bool { return !snakeCase.MatchString(name) }) {
		s.complain(call, "%s and %v must be in snake case", code, names)
	}
	if others := s.templates[code]; others != nil && valuesOf(others[0]) != valuesOf(template) {
		s.complain(call, "%s has the values %s here, and %s elsewhere", code, valuesOf(template), valuesOf(others[0]))
	}
	s.templates[code] = append(s.templates[code], template)
}

func valuesOf(template string) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(message.Names(template)))), " ")
}

// checkLiteral refuses a fault that is written out with a text and no code.
func (s *survey) checkLiteral(literal *ast.CompositeLit) {
	has := func(names ...string) bool {
		return slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
			pair, keyed := element.(*ast.KeyValueExpr)
			return keyed && slices.Contains(names, types.ExprString(pair.Key))
		})
	}
	if coded.MatchString(s.info.TypeOf(literal).String()) && has("Message", "Reason") && !has("Code") {
		s.complain(literal, "this has a text and no code")
	}
}

// checkUseOfText refuses to search a message's English, which may change.
func (s *survey) checkUseOfText(call *ast.CallExpr) {
	name := types.ExprString(call.Fun)
	if !strings.HasPrefix(name, "strings.") && !strings.Contains(name, "Match") && !strings.Contains(name, "FindString") {
		return
	}
	for _, arg := range call.Args {
		field, ok := arg.(*ast.SelectorExpr)
		if ok && (field.Sel.Name == "Message" || field.Sel.Name == "Reason") && coded.MatchString(s.info.TypeOf(field.X).String()) {
			s.complain(call, "this reads a message's text; use its code and values")
		}
	}
}

// list returns the text of codes.tsv. Where a code is worded in several ways, it has the first by the alphabet.
func (s *survey) list() []byte {
	text := []byte("code\tvalues\ttext\n")
	for _, code := range slices.Sorted(maps.Keys(s.templates)) {
		template := slices.Min(s.templates[code])
		text = fmt.Appendf(text, "%s\t%s\t%s\n", code, valuesOf(template), strings.Join(strings.Fields(template), " "))
	}
	return text
}
