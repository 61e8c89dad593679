package compat

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"
)

const codesFile = "codes.tsv"

// Codes checks the codes of messages, and the names of each one's values. A release with no list of them promises none.
func Codes(ctx context.Context, released, current Tree) ([]string, error) {
	if _, err := os.Stat(released.path(codesFile)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return lost(ctx, listCodes, released, current)
}

func listCodes(_ context.Context, tree Tree) (promises []string, err error) {
	text, err := os.ReadFile(tree.path(codesFile))
	_, rows, _ := strings.Cut(string(text), "\n")
	for row := range strings.Lines(rows) {
		code, rest, _ := strings.Cut(row, "\t")
		values, _, _ := strings.Cut(rest, "\t")
		promises = append(promises, "code "+code)
		for name := range strings.FieldsSeq(values) {
			promises = append(promises, "value "+name+" of "+code)
		}
	}
	return promises, err
}
