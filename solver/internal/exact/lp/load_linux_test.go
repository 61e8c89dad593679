package lp

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"priori/internal/testkit"
)

// libraries builds a file of each kind that a machine may have in place of HiGHS, and returns their folder.
func libraries(t *testing.T) string {
	t.Helper()
	if _, err := exec.LookPath("gcc"); err != nil {
		testkit.Lacking(t, "gcc")
	}
	build := exec.CommandContext(t.Context(), "sh", "-ec", `
		library() { name=$1 source=$2; shift 2; echo "$source" | gcc -shared -fPIC -o "$name" -xc - "$@"; }
		library good.so 'void Highs_create() {} void Highs_getSizeofHighsInt() {}'
		library old.so 'void Highs_create() {}'
		library libgone.so 'void gone() {}'
		library orphan.so 'void gone(); void Highs_create() { gone(); } void Highs_getSizeofHighsInt() {}' -L. -lgone
		rm libgone.so
		echo Highs_getSizeofHighsInt >text.so`)
	build.Dir = t.TempDir()
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return build.Dir
}

func TestTheProgramAndTheInstallScriptSayWhatIsWrongWithALibrary(t *testing.T) {
	dir := libraries(t)
	// The script must not install anything, and if it tries, it meets these.
	for _, program := range []string{"apt-get", "sudo"} {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, program), []byte("#!/bin/sh\nexit 1\n"), 0o700))
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("PRIORI_CLP_LIBRARY", filepath.Join(dir, "none.so"))
	for file, want := range map[string]string{
		"good.so": "", "old.so": "is too old", "orphan.so": "cannot be loaded", "text.so": "cannot be loaded", "none.so": "does not exist",
	} {
		t.Setenv("PRIORI_HIGHS_LIBRARY", filepath.Join(dir, file))
		err := highsLibrary.load(map[string]any{"Highs_create": new(func()), "Highs_getSizeofHighsInt": new(func())})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) || errors.Is(err, ErrNoLibrary) != (file == "none.so") {
			t.Errorf("%s: %v, want %q", file, err, want)
		}
		output, err := exec.CommandContext(t.Context(), "../../../../scripts/install-lp.sh").CombinedOutput()
		if err != nil || (len(output) == 0) != (want == "") || want != "" && !strings.Contains(string(output), file+" "+want) {
			t.Errorf("%s: the script says %q, want %q; %v", file, output, want, err)
		}
	}
}

func TestAnUnusableLibraryIsNotReportedAsMissing(t *testing.T) {
	tooOld := errors.New("too old")
	fails := func(err error) func() (engine, error) { return func() (engine, error) { return nil, err } }
	for _, errs := range [][2]error{{tooOld, ErrNoLibrary}, {ErrNoLibrary, tooOld}} {
		if _, err := firstThatLoads("", map[string]func() (engine, error){"highs": fails(errs[0]), "clp": fails(errs[1])}); !errors.Is(err, tooOld) {
			t.Errorf("%v: got %v", errs, err)
		}
	}
}
