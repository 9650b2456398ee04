package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"example.com/polycond/rational"
)

// shownDigits is the number of significant digits in printed decimals.
const shownDigits = 17

// A report is a command's result for people: labelled lines, aligned.
type report struct {
	rows [][2]string
}

// add appends a line. An empty label continues the line above.
func (r *report) add(label, format string, args ...any) {
	r.rows = append(r.rows, [2]string{label, fmt.Sprintf(format, args...)})
}

func (r *report) String() string {
	width := 0
	for _, row := range r.rows {
		width = max(width, utf8.RuneCountInString(row[0]))
	}
	var text strings.Builder
	for _, row := range r.rows {
		fmt.Fprintln(&text, strings.TrimRight(fmt.Sprintf("%-*s  %s", width, row[0], row[1]), " "))
	}
	return text.String()
}

// emit prints a command's result: object under --json, and human otherwise.
func emit(cmd *cobra.Command, object any, human fmt.Stringer) error {
	watchdog.dismiss()
	phase(cmd, "")
	var err error
	if wantsJSON(cmd) {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(object)
	} else {
		_, err = io.WriteString(cmd.OutOrStdout(), human.String())
	}
	if err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}

func wantsJSON(cmd *cobra.Command) bool {
	asJSON, _ := cmd.Flags().GetBool("json") // every command inherits the flag
	return asJSON
}

// note tells the user something that is not part of the result.
func note(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrf("note: "+format+"\n", args...)
}

// mostDigits is the length past which a fraction is shown as a decimal.
const mostDigits = 80

// isLong reports whether a fraction would swamp a line. The JSON always has it.
func isLong(x *big.Rat) bool {
	const mostBits = 5 * mostDigits // spares printing a vast number
	return x.Num().BitLen()+x.Denom().BitLen() > mostBits || len(x.RatString()) > mostDigits
}

// fraction writes a number exactly, unless it is long.
func fraction(x *big.Rat) string {
	if isLong(x) {
		return "≈ " + rational.Decimal(x, shownDigits)
	}
	return x.RatString()
}

// brief writes a number as a decimal and, unless it is long, as a fraction.
func brief(x *big.Rat) string {
	if isLong(x) || x.IsInt() {
		return fraction(x)
	}
	return fmt.Sprintf("%s = %s", rational.Decimal(x, shownDigits), x.RatString())
}

// briefLength is brief for a length that is known by its square.
func briefLength(squared *big.Rat) string {
	decimal := rational.SqrtDecimal(squared, shownDigits)
	if isLong(squared) {
		return "≈ " + decimal
	}
	if squared.Sign() == 0 {
		return decimal
	}
	return fmt.Sprintf("%s = sqrt(%s)", decimal, squared.RatString())
}

var numberInText = regexp.MustCompile(`-?\d+(/\d+)?`)

// briefText shortens the long fractions in a sentence.
func briefText(text string) string {
	text = numberInText.ReplaceAllStringFunc(text, func(number string) string {
		if x, isNumber := new(big.Rat).SetString(number); isNumber && len(number) > mostDigits {
			return fraction(x)
		}
		return number
	})
	return strings.ReplaceAll(text, "= ≈", "≈")
}

// briefPoint writes a point exactly, unless a coordinate is long. Of a point with many
// coordinates it writes the first few runs of equal ones.
func briefPoint(point rational.Vector) string {
	const mostCoordinates = 30
	if len(point) > mostCoordinates {
		return abridgedPoint(point)
	}
	if !slices.ContainsFunc(point, isLong) {
		return point.String()
	}
	texts := make([]string, len(point))
	for i, x := range point {
		texts[i] = rational.Decimal(x, shownDigits)
	}
	return "≈ (" + strings.Join(texts, ", ") + ")"
}

func abridgedPoint(rest rational.Vector) string {
	const mostRuns, mostBits, digits = 6, 40, 6
	var texts []string
	opening := "("
	for len(rest) > 0 && len(texts) < mostRuns {
		x := rest[0]
		repeats := 1
		for repeats < len(rest) && rest[repeats].Cmp(x) == 0 {
			repeats++
		}
		text := x.RatString()
		if x.Num().BitLen()+x.Denom().BitLen() > mostBits {
			text = rational.Decimal(x, digits)
			opening = "≈ ("
		}
		if repeats > 1 {
			text += fmt.Sprintf(" ×%d", repeats)
		}
		texts = append(texts, text)
		rest = rest[repeats:]
	}
	if len(rest) > 0 {
		texts = append(texts, fmt.Sprintf("and %d more", len(rest)))
	}
	return opening + strings.Join(texts, ", ") + ")"
}

// fromOne renumbers atoms for users, who count from 1.
func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for i, index := range indices {
		numbers[i] = index + 1
	}
	return numbers
}
