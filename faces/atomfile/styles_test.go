package atomfile

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"example.com/polycond/rational"
)

// A style is one combination of the ways to write a table.
type style struct {
	delimiter, mark       string
	title, header, quoted bool
	label                 string // a format for the row's number, or empty
}

func randomStyle(random *rand.Rand) style {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	s := style{
		delimiter: pick(",", ", ", ";", "; ", "\t", " ", "   "), mark: pick(".", ".", ","), label: pick("", "", "P%d", "%d"),
		title: random.IntN(3) == 0, header: random.IntN(2) == 0, quoted: random.IntN(5) == 0,
	}
	s.header = s.header || s.label == "%d"
	s.quoted = s.quoted || s.mark == "," && s.delimiter[0] == ','
	return s
}

func (s style) write(cells [][]string) string {
	var text strings.Builder
	row := func(label string, cells []string) {
		var out []string
		if s.label != "" {
			out = append(out, label)
		}
		for _, cell := range cells {
			if cell = strings.ReplaceAll(cell, ".", s.mark); s.quoted {
				cell = strconv.Quote(cell)
			}
			out = append(out, cell)
		}
		text.WriteString(strings.Join(out, s.delimiter) + "\n")
	}
	if s.title {
		text.WriteString("Corners of the region\n\n")
	}
	if s.header {
		row("id", []string{"x", "y", "z", "w"}[:len(cells[0])])
	}
	for i := range cells {
		row(fmt.Sprintf(s.label, i+1), cells[i])
	}
	return text.String()
}

func randomCells(random *rand.Rand) [][]string {
	cells, columns, places := make([][]string, 3+random.IntN(5)), 2+random.IntN(3), random.IntN(5)
	for i := range cells {
		for range columns {
			x := float64(random.IntN(11) - 5)
			if random.IntN(4) > 0 {
				x = 3 * random.NormFloat64()
			}
			cells[i] = append(cells[i], strconv.FormatFloat(x, 'f', places*random.IntN(2), 64))
		}
	}
	return cells
}

func TestATableIsReadRightOrCalledAmbiguous(t *testing.T) {
	const trials = 5000
	random, refused := rand.New(rand.NewPCG(5, 5)), 0
	for range trials {
		cells := randomCells(random)
		want, _ := rational.ParseMatrix(cells)
		text := randomStyle(random).write(cells)
		switch data, err := parseMatrix(text, Options{}); {
		case err != nil && strings.Contains(err.Error(), "ambiguous"):
			refused++
		case err != nil:
			t.Fatalf("%v in\n%s", err, text)
		case show(data.Rows) != show(want):
			t.Fatalf("got %s from\n%s", show(data.Rows), text)
		}
	}
	if refused > trials/25 {
		t.Errorf("%d of %d tables were called ambiguous", refused, trials)
	}
}

func TestOneBadCellIsNeverPassedOver(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	slips := []string{"", "NaN", "O", "1O", "?", "-", "#N/A", "x", "..."}
	for range 5000 {
		cells := randomCells(random)
		cells[random.IntN(len(cells))][random.IntN(len(cells[0]))] = slips[random.IntN(len(slips))]
		text := randomStyle(random).write(cells)
		if data, err := parseMatrix(text, Options{}); err == nil {
			t.Fatalf("got %s from\n%s", show(data.Rows), text)
		}
	}
}
