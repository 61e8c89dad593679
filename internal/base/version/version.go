// Package version names the build.
package version

// Version is set by make dist and the Dockerfile.
var Version = "development"
