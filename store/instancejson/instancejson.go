// Package instancejson writes and reads an instance as the store keeps it: the
// JSON of [model.Instance]. Through encoding/json alone, a large matrix would be
// in memory four times over. Here it is there once as numbers and once as text.
package instancejson

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"priori/internal/base/plainjson"
	"priori/model"
)

// Encode returns an instance's JSON.
func Encode(in *model.Instance) ([]byte, error) {
	rest := *in
	rest.Distances, rest.Durations = nil, nil
	text, err := plainjson.Marshal(&rest)
	if err != nil || in.Distances == nil && in.Durations == nil {
		return text, err
	}
	out := make([]byte, 0, int64(len(text))+MatrixBytes(in))
	out = append(out, text[:len(text)-len("}")]...)
	out = appendField(out, "distances", in.Distances)
	out = appendField(out, "durations", in.Durations)
	return append(out, '}'), nil
}

// MatrixBytes estimates the length of the matrices' JSON from a sample of their rows, a little on the high side.
func MatrixBytes(in *model.Instance) int64 {
	const (
		sampledRows = 32
		margin      = 1.02
	)
	total := float64(len(`,"distances":[],"durations":[]`))
	var text []byte
	for _, m := range []model.Matrix{in.Distances, in.Durations} {
		step := max(1, len(m)/sampledRows)
		for i := 0; i < len(m); i += step {
			text = appendRow(text[:0], m[i])
			total += float64(min(step, len(m)-i) * (len(text) + len(",")))
		}
	}
	return int64(total * margin)
}

func appendField(out []byte, name string, m model.Matrix) []byte {
	if len(m) == 0 {
		return out
	}
	out = fmt.Appendf(out, `,%q:[`, name)
	for i, row := range m {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendRow(out, row)
	}
	return append(out, ']')
}

func appendRow(out []byte, row []float64) []byte {
	// Up to here a float64 holds every whole number, and those are far quicker to write.
	const maxWhole = 1 << 53
	out = append(out, '[')
	for j, cell := range row {
		if j > 0 {
			out = append(out, ',')
		}
		switch {
		case math.IsNaN(cell) || math.IsInf(cell, 0):
			out = append(out, "null"...)
		case cell > 0 && cell < maxWhole && cell == math.Trunc(cell):
			out = strconv.AppendInt(out, int64(cell), 10)
		default:
			out = strconv.AppendFloat(out, cell, 'f', -1, 64)
		}
	}
	return append(out, ']')
}

// Decode reads a stored instance, which was checked when it came in.
func Decode(body []byte) (*model.Problem, error) {
	var stored struct {
		model.Instance
		Distances matrix `json:"distances"`
		Durations matrix `json:"durations"`
	}
	if err := json.Unmarshal(body, &stored); err != nil {
		return nil, fmt.Errorf("stored instance: %w", err)
	}
	in := &stored.Instance
	in.Distances, in.Durations = model.Matrix(stored.Distances), model.Matrix(stored.Durations)
	return model.NewProblem(in)
}

type matrix model.Matrix

// UnmarshalJSON can split the text at its brackets and commas, because encoding/json has found it valid.
func (m *matrix) UnmarshalJSON(text []byte) error {
	for piece := range bytes.SplitSeq(text, []byte("]")) {
		start := bytes.LastIndexByte(piece, '[')
		if start < 0 {
			continue
		}
		row, err := parseRow(piece[start+1:])
		if err != nil {
			return err
		}
		*m = append(*m, row)
	}
	return nil
}

func parseRow(text []byte) ([]float64, error) {
	comma := []byte(",")
	row := make([]float64, 0, bytes.Count(text, comma)+1)
	for cell := range bytes.SplitSeq(text, comma) {
		cell = bytes.TrimSpace(cell)
		if string(cell) == "null" {
			row = append(row, math.NaN())
			continue
		}
		value, err := strconv.ParseFloat(string(cell), 64)
		if err != nil {
			return nil, err
		}
		row = append(row, value)
	}
	return row, nil
}
