package workbook

import (
	"bytes"
	"encoding/xml"
	"path"
	"regexp"
	"strings"
)

// partOf returns a worksheet's XML, or nil if it is not where the workbook says.
func (b *Book) partOf(name string) []byte {
	read := func(name string) []byte {
		part, _ := b.file.Pkg.Load(name)
		data, _ := part.([]byte)
		return data
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	_ = xml.Unmarshal(read("xl/_rels/workbook.xml.rels"), &links) // Without them, no cell is merged.
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if sheet.Name == name && sheet.ID == link.ID {
				return read(path.Join("xl", strings.TrimPrefix(link.Target, "/xl/")))
			}
		}
	}
	return nil
}

var (
	formulaCell = regexp.MustCompile(`^<c r="([A-Z]+\d+)"([^>]*)><f[^>]*>([^<]*)</f>(<v ?/>|<v></v>)?</c>`)
	columnSum   = regexp.MustCompile(`^(?:SUM\(|SUBTOTAL\(\d+,)[A-Z]+(\d+):[A-Z]+(\d+)\)$`)
)

// Uncalculated returns the first cell that has a formula and no saved value, as scripts write them, or "".
// The sum of a column does not count, since a row of totals is not read.
func (b *Book) Uncalculated(name string) string {
	for before := range bytes.SplitAfterSeq(b.partOf(name), []byte("</c>")) {
		if !bytes.Contains(before, []byte("</f>")) {
			continue
		}
		m := formulaCell.FindSubmatch(before[max(0, bytes.LastIndex(before, []byte("<c "))):])
		if m == nil || m[4] != nil && bytes.Contains(m[2], []byte(`t="str"`)) {
			continue
		}
		if sum := columnSum.FindSubmatch(m[3]); sum == nil || bytes.Equal(sum[1], sum[2]) {
			return string(m[1])
		}
	}
	return ""
}

// HiddenRows counts the rows that a filter or a user has hidden, among those that [Book.Text] last returned.
func (b *Book) HiddenRows() int { return b.hiddenRows }
