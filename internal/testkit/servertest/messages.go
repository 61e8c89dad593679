package servertest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"priori/internal/text/fault"
	"priori/model"
)

// messages are the fields in which a reply speaks to its user.
type messages struct {
	fault.Warned
	Errors, Obstacles []model.Fault
	Reason, Error     string
	ReasonDetail      model.Fault `json:"reason_detail"`
	ErrorDetail       model.Fault `json:"error_detail"`
	Jobs              []messages
}

// checkMessages returns an error unless each message in a reply has a code of its own, and each text has its details.
func checkMessages(mediaType string, body []byte) error {
	var documents [][]byte
	switch mediaType {
	case "application/json", "application/problem+json":
		documents = [][]byte{body}
	case "text/event-stream":
		for line := range bytes.Lines(body) {
			if data, ok := bytes.CutPrefix(line, []byte("data: ")); ok {
				documents = append(documents, data)
			}
		}
	}
	for _, document := range documents {
		var m messages
		if len(document) == 0 {
			continue // It is the reply to a HEAD.
		}
		if err := json.Unmarshal(document, &m); err != nil {
			return err
		}
		if err := m.check(); err != nil {
			return err
		}
	}
	return nil
}

func (m messages) check() error {
	texts, details := slices.Clone(m.Warnings), slices.Clone(m.WarningDetails)
	for text, detail := range map[*string]model.Fault{&m.Reason: m.ReasonDetail, &m.Error: m.ErrorDetail} {
		if *text != "" || detail != (model.Fault{}) {
			texts, details = append(texts, *text), append(details, detail)
		}
	}
	if said := fault.Texts(details); !slices.Equal(texts, said) {
		return fmt.Errorf("the texts are %q, but their details say %q", texts, said)
	}
	for _, f := range slices.Concat(m.Errors, m.Obstacles, details) {
		if f.Code == "" || f.Code == "error" {
			return fmt.Errorf("%q has the code %q", f, f.Code)
		}
	}
	for _, job := range m.Jobs {
		if err := job.check(); err != nil {
			return err
		}
	}
	return nil
}
