package input

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"priori/internal/base/message"
	"priori/internal/text/fault"
)

// Decode returns a file as UTF-8 with no byte-order mark and with \n line ends.
func Decode(data []byte, named string, r *Report) ([]byte, error) {
	for magic, kind := range map[string]message.Shown{
		"PK\x03\x04":       message.As("zip", "a zip archive"),
		"\xd0\xcf\x11\xe0": message.As("xls", "an old Excel workbook (.xls), or one with a password"),
		"\x1f\x8b":         message.As("gzip", "gzip-compressed"),
	} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return nil, Unreadable(0, 0, "unsupported_file_type", "the input is {file_type}; send text, or a sheet saved as CSV or .xlsx", kind)
		}
	}
	source := unicodeForm(data)
	switch {
	case source != nil:
	case named != "":
		var err error
		if source, err = htmlindex.Get(named); err != nil {
			return nil, fault.Parameter("encoding", "unknown_encoding", "unknown encoding {text:short}; use a name such as utf-8, windows-1250 or shift_jis", named)
		}
	case !utf8.Valid(data):
		if at := strayByte(data); at >= 0 {
			line, column := Position(data, at)
			return nil, Unreadable(line, column, "byte_not_utf8", "the byte 0x{byte:02x} does not belong in UTF-8, which the rest of the file is; mend it, or set {option}",
				data[at], "encoding")
		}
		source = charmap.Windows1252
		r.Warn("encoding_guessed", "the file is not UTF-8 and was read as Windows-1252; if names look wrong, set {option}", "encoding")
	}
	if source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return nil, Unreadable(0, 0, "cannot_decode_text", "cannot decode the text: {cause}", err)
		}
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x1a\x00")
	if bytes.IndexByte(data, '\r') >= 0 {
		data = []byte(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(string(data)))
	}
	if at := bytes.IndexByte(data, 0); at >= 0 {
		line, column := Position(data, at)
		return nil, Unreadable(line, column, "not_a_text_file", "a zero byte: this is not a text file")
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, Unreadable(0, 0, "empty_input", "the input is empty")
	}
	return data, nil
}

// strayByte returns the first invalid byte of a text that is mostly UTF-8, or −1
// if the text looks like another encoding altogether.
func strayByte(data []byte) int {
	first, lead := -1, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			lead++
		} else if r == utf8.RuneError {
			lead--
			if first < 0 {
				first = at
			}
		}
		at += size
	}
	if lead < 0 {
		return -1
	}
	return first
}

// unicodeForm recognises a byte-order mark, and UTF-16 without one by the zero
// bytes of its ASCII characters.
func unicodeForm(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf") && utf8.Valid(data):
		return encoding.Nop
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Position returns the line and column of a byte offset.
func Position(text []byte, offset int) (line, column int) {
	before := text[:min(offset, len(text))]
	return 1 + bytes.Count(before, []byte{'\n'}), 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
}
