package servertest

import "testing"

func TestMessagesNeedCodesAndDetails(t *testing.T) {
	const detail = `{"code":"late","message":"it is late","line":2}`
	for body, right := range map[string]bool{
		`{"warnings":["line 2: it is late"],"warning_details":[` + detail + `]}`: true,
		`{"reason":"line 2: it is late","reason_detail":` + detail + `}`:         true,
		`{"errors":[` + detail + `]}`:                                            true,
		`{"warnings":["it is late"],"warning_details":[` + detail + `]}`:         false,
		`{"jobs":[{"warnings":["it is late"]}]}`:                                 false,
		`{"error":"it failed"}`:                                                  false,
		`{"errors":[{"code":"error","message":"no"}]}`:                           false,
		`{"obstacles":[{"message":"no"}]}`:                                       false,
	} {
		for mediaType, text := range map[string]string{"application/json": body, "text/event-stream": "event: end\ndata: " + body + "\n\n"} {
			if err := checkMessages(mediaType, []byte(text)); (err == nil) != right {
				t.Errorf("%s as %s: %v", body, mediaType, err)
			}
		}
	}
}
