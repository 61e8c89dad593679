package testkit

import (
	"flag"
	"fmt"
	"runtime"
)

// RunMoreAtOnce lets more parallel tests run at once than a small machine has cores, unless -parallel is given.
// It is for the TestMain of a package whose tests mostly wait, such as for a server.
func RunMoreAtOnce() {
	if err := flag.Set("test.parallel", fmt.Sprint(max(8, runtime.GOMAXPROCS(0)))); err != nil {
		panic(err)
	}
}
