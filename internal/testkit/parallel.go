package testkit

import (
	"flag"
	"fmt"
	"runtime"
)

// RunAtOnce lets at least so many parallel tests run at once, however few cores there are, unless -parallel is given.
// It is for the TestMain of a package whose tests often wait, such as for a server.
func RunAtOnce(tests int) {
	if err := flag.Set("test.parallel", fmt.Sprint(max(tests, runtime.GOMAXPROCS(0)))); err != nil {
		panic(err)
	}
}
