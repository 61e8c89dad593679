package main

import (
	"errors"
	"os"

	"priori/format"
)

type templateCommand struct {
	File string `arg:"" default:"template.xlsx" help:"Where to write it. The file must not exist yet. - is standard output."`
}

func (cmd *templateCommand) Run(c *console) error {
	if cmd.File == "-" {
		_, err := format.WriteTemplate(c.out)
		return err
	}
	file, err := os.OpenFile(cmd.File, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = format.WriteTemplate(file)
	return errors.Join(err, file.Close())
}
