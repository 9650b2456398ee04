package atomfile

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"example.com/polycond/exactlp/lpfile"
)

func TestNoOptionPassesInSilence(t *testing.T) {
	const plain = "0 0\n1 0\n0 1\n"
	for _, c := range []struct {
		content string
		options Options
		want    string // in the error or a note
	}{
		{plain, Options{Dialect: Lrs}, "--dialect applies to the files of cdd and lrs, but this is a table"},
		{plain, Options{MPS: lpfile.Fixed}, "--mps applies to MPS files"},
		{plain, Options{Decimal: DecimalComma}, "--decimal has no effect"},
		{plain, Options{ExactBinary: true}, "--exact-binary has no effect"},
		{plain, Options{VerticesOnly: true}, "--vertices-only dropped no atom"},
		{plain, Options{Snap: big.NewRat(1, 10)}, "--snap moved no coordinate"},
		{square, Options{Columns: true}, "--columns does not apply"},
		{square, Options{HeaderRows: new(1)}, "--header has no effect, as this is a cdd or lrs file"},
		{"[[0, 0], [1, 0]]", Options{LabelColumns: new(1)}, "--labels has no effect"},
		{program, Options{ExactBinary: true}, "--exact-binary has no effect"},
		{`{"type": "l1_ball", "radii": [1], "scale": null}`, Options{}, "so the scale is 1"},
		{`{"type": "product", "factors": ["cube:30"]}`, Options{Snap: big.NewRat(1, 10)}, "--snap needs the list"},
	} {
		data, err := Read(t.Context(), fileWith(t, c.content), c.options)
		said := fmt.Sprint(err)
		if err == nil {
			said = strings.Join(data.Notes, "\n")
		}
		if !strings.Contains(said, c.want) {
			t.Errorf("got %q, want %q", said, c.want)
		}
	}
}

func TestAMetricOfTheWrongSizeIsRefusedBeforeItsNumbersAreRead(t *testing.T) {
	_, err := Metric(t.Context(), fileWith(t, "1/0 0\n0 1\n"), 3, Options{})
	if err == nil || !strings.Contains(err.Error(), "the metric is 2×2, but the atoms have 3 coordinates") {
		t.Errorf("got %v", err)
	}
}
