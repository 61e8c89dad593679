package compat

import "testing"

func TestCodesNoticesBreaksAndAllowsAdditions(t *testing.T) {
	t.Parallel()
	listing := func(rows string) Tree {
		tree := Tree{t.TempDir()}
		must(t, tree.write(codesFile, []byte("code\tvalues\ttext\n"+rows)))
		return tree
	}
	released := listing("gone\t\tit is gone\nlate\tcustomer lateness\t{customer} is {lateness} late\n")
	// No break: a new code, a new value, and other words.
	changed := listing("late\tcustomer route\t{customer} is late on {route}\nnew\t\tit is new\n")
	wantBreaks(t, Codes, released, changed, "code gone", "value lateness of late")
}
