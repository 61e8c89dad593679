package workflow

// PartError is an error in one part of an input that has several, such as the plan beside an instance.
// The places of its faults are relative to that part.
type PartError struct {
	Part string
	Err  error
}

func (e *PartError) Error() string { return e.Err.Error() }

func (e *PartError) Unwrap() error { return e.Err }

// InPart returns a [*PartError], or nil for no error.
func InPart(part string, err error) error {
	if err == nil {
		return nil
	}
	return &PartError{part, err}
}
