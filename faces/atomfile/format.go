package atomfile

import (
	"errors"
	"fmt"

	"example.com/polycond/exactlp/lpfile"
)

// A format is a kind of input, named as it completes "this is …".
type format string

const (
	tableFormat       format = "a table"
	arrayFormat       format = "a NumPy array"
	literalFormat     format = "a matrix literal"
	displayFormat     format = "a printed matrix"
	cddFormat         format = "a cdd or lrs file"
	polymakeFormat    format = "a polymake file"
	programFormat     format = "a linear program"
	descriptionFormat format = "a description"
	familyFormat      format = "a family"
)

// isBareMatrix reports whether a format leaves open which way its atoms run.
func (f format) isBareMatrix() bool {
	return f == tableFormat || f == arrayFormat || f == literalFormat || f == displayFormat
}

// checkOptions lets no option pass in silence that the format has no use for. Those
// on how tables and numbers are written only get a note, as scripts pass them for all
// their files.
func (f *file) checkOptions(found format) error {
	o := f.options
	switch {
	case o.Columns && !found.isBareMatrix():
		return errors.New("--columns does not apply, as this input says which way its atoms run")
	case o.Dialect != 0 && found != cddFormat:
		return fmt.Errorf("--dialect applies to the files of cdd and lrs, but this is %s", found)
	case o.MPS != lpfile.EitherLayout && found != programFormat:
		return fmt.Errorf("--mps applies to MPS files, but this is %s", found)
	}
	noteIf := func(idle bool, flag string) {
		if idle {
			f.remarks.Add("%s has no effect, as this is %s", flag, found)
		}
	}
	noteIf(o.Decimal != 0 && found != tableFormat, "--decimal")
	noteIf(o.HeaderRows != nil && found != tableFormat, "--header")
	noteIf(o.LabelColumns != nil && found != tableFormat, "--labels")
	noteIf(o.ExactBinary && (found == familyFormat || found == programFormat), "--exact-binary")
	return nil
}
