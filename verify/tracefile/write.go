package tracefile

import (
	"fmt"
	"io"
	"strconv"

	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
)

// Recorder returns a function for [floatsolver.Settings] that writes a run as
// CSV. Each float has the fewest digits that give it back.
func Recorder(w io.Writer, method verify.Method) func(*floatsolver.Iterate) error {
	var line []byte
	appendFloats := func(floats ...float64) {
		for _, x := range floats {
			line = strconv.AppendFloat(append(line, ','), x, 'g', -1, 64)
		}
	}
	return func(it *floatsolver.Iterate) error {
		if line = line[:0]; it.Steps == 0 {
			line = append(line, "k,f,gap,gamma,"+methodColumn+",step"...)
			for i := range it.Weights {
				line = fmt.Appendf(line, ",x%d", i+1)
			}
			line = append(line, '\n')
		}
		line = strconv.AppendInt(line, int64(it.Steps), 10)
		appendFloats(it.Value, it.Gap, it.Length)
		line = append(append(line, ','), method.String()...)
		line = append(append(line, ','), it.Kind...)
		appendFloats(it.Weights...)
		line = append(line, '\n')
		_, err := w.Write(line)
		return err
	}
}
