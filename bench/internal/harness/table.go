package harness

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// Heading starts a Markdown table whose first column is text and the rest numbers.
func Heading(columns ...string) {
	fmt.Println()
	Row(columns...)
	fmt.Println("|---|" + strings.Repeat("--:|", len(columns)-1))
}

// Row prints a row of a table.
func Row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// Milliseconds writes a time without its unit.
func Milliseconds(d time.Duration) string { return fmt.Sprintf("%.0f", 1000*d.Seconds()) }

// Ratio returns a/b.
func Ratio(a, b time.Duration) float64 { return a.Seconds() / b.Seconds() }

// Figure writes a number to three digits, or more if it has more before the point.
func Figure(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%#.3g", x)
}

// GeometricMean writes the geometric mean of some values, in bold.
func GeometricMean(values []float64) string {
	sum := 0.0
	for _, x := range values {
		sum += math.Log(x)
	}
	return "**" + Figure(math.Exp(sum/float64(len(values)))) + "**"
}
