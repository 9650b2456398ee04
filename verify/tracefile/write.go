package tracefile

import (
	"fmt"
	"io"
	"strconv"

	"example.com/polycond/floatsolver"
)

// Recorder returns a function for [floatsolver.Settings] that writes a run as CSV. It writes
// the weights of a run that has them, unless coordinates are asked for. Each float has the
// fewest digits that give it back.
func Recorder(w io.Writer, method floatsolver.Method, coordinates bool) func(*floatsolver.Iterate) error {
	var line []byte
	appendFloats := func(floats ...float64) {
		for _, x := range floats {
			line = strconv.AppendFloat(append(line, ','), x, 'g', -1, 64)
		}
	}
	return func(it *floatsolver.Iterate) error {
		prefix := "x"
		vector := it.Weights
		if coordinates || it.Weights == nil {
			prefix = "u"
			vector = it.Point
		}
		line = line[:0]
		if it.Steps == 0 {
			line = append(line, "k,f,gap,gamma,"+methodName+",step"...)
			for i := range vector {
				line = fmt.Appendf(line, ",%s%d", prefix, i+1)
			}
			line = append(line, '\n')
		}
		line = strconv.AppendInt(line, int64(it.Steps), 10)
		appendFloats(it.Value, it.Gap, it.Length)
		line = fmt.Appendf(line, ",%s,%s", method, it.Kind)
		appendFloats(vector...)
		line = append(line, '\n')
		_, err := w.Write(line)
		return err
	}
}
