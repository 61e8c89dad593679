package compat

// Releases are the released commits, oldest first. Append each new one.
var Releases = []string{
	"3bc5c24a7a82fdfdd69959d35f21c7198477e13b",
	"a456070c870ebb9b4ce534b6cae0e0f9866146a9",
}
