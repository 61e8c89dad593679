//go:build unix

package pgtest

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"priori/internal/testkit"
)

// file is a file or a folder in a cluster's data folder.
type file struct {
	path  string
	isDir bool
	data  []byte
}

// template is what initdb wrote for the first cluster of this process. Copying it is far quicker than running initdb again.
var template struct {
	sync.Mutex
	files []file
}

// initialize makes the cluster's data folder.
func (c *Cluster) initialize() {
	c.t.Helper()
	template.Lock()
	defer template.Unlock()
	if template.files != nil {
		testkit.Must(c.t, c.writeFiles(template.files))
		return
	}
	testkit.Must(c.t, c.run("initdb", "--no-sync", "--auth=trust", "--username=priori", "--encoding=UTF8", "--locale=C"))
	files, err := readFiles(os.DirFS(c.dataDir()))
	testkit.Must(c.t, err)
	template.files = files
}

// readFiles lists each folder before what it holds.
func readFiles(dir fs.FS) (files []file, _ error) {
	err := fs.WalkDir(dir, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		f := file{path: path, isDir: entry.IsDir()}
		if !f.isDir {
			f.data, err = fs.ReadFile(dir, path)
		}
		files = append(files, f)
		return err
	})
	return files, err
}

func (c *Cluster) writeFiles(files []file) (err error) {
	for _, f := range files {
		path := filepath.Join(c.dataDir(), f.path)
		if f.isDir {
			err = os.Mkdir(path, 0o700)
		} else {
			err = os.WriteFile(path, f.data, 0o600)
		}
		if err == nil && c.owner != nil {
			err = os.Chown(path, int(c.owner.Uid), int(c.owner.Gid))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
