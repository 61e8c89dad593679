// Package compat is the gate that keeps what is released. Its tests, which
// `make compat` runs, unpack each of the [Releases] and compare the working
// tree with it: [GoAPI], [OpenAPI], [Flags], [Environment], [Metrics] and [Codes].
//
// The checks see a tree as a user does, through its public packages, its spec
// and its built programs, so private code may move freely. Beside each check is
// a test that breaks a copy of a release and expects the complaint. One more
// test follows docs/library.md from another module.
package compat
