package sheet

import "priori/model"

// hours are the windows of a customer or a location, which has one field for a single window and one for several.
type hours struct {
	one     **model.Window
	several *[]model.Window
}

func (h hours) get() []model.Window {
	if *h.one != nil {
		return []model.Window{**h.one}
	}
	return *h.several
}

func (h hours) set(windows []model.Window) {
	*h.one, *h.several = nil, nil
	if len(windows) == 1 {
		*h.one = &windows[0]
	} else {
		*h.several = windows
	}
}
