package numeral

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"
)

// FuzzNumber holds Set to math/big, down to lowest terms.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{
		"0", "-0.000", "1.", "+.5", "-0.125", "1e-27", "625e-349", "1e-350", "25e-2", "12e3", "9999999999999999999", "18446744073709551616",
		"0.12345678901234567", "0.0000000037252902984619140625", "1.5/-3e2", "1e", ".", "1/", "1/0.0", "1/2/3", "0x1", "1_0", "1e99999999",
	} {
		f.Add(seed)
	}
	grammar := regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		top, bottom, isFraction := strings.Cut(text, "/")
		if !isFraction {
			bottom = "1"
		}
		isPlain := grammar.MatchString(top) && grammar.MatchString(bottom)
		got := big.NewRat(22, 7) // which must leave no trace
		err := Set(got, text)
		if IsPlain(text) != isPlain || !isPlain && err == nil {
			t.Fatalf("%q: IsPlain is %v, and the error %v", text, IsPlain(text), err)
		}
		if !isPlain || errors.Is(err, ErrTooLarge) {
			return
		}
		want, _ := new(big.Rat).SetString(top) // the grammar is part of math/big's
		divisor, _ := new(big.Rat).SetString(bottom)
		if (divisor.Sign() == 0) != (err != nil) || err == nil && got.String() != want.Quo(want, divisor).String() {
			t.Fatalf("%q: got %v, %v; want %v", text, got, err, want)
		}
	})
}

func TestAnatomy(t *testing.T) {
	for text, want := range map[string]string{
		"-0.01250e3x": "10 1250 -2",
		"20200":       "5 20200 0",
		"0.000":       "5  -3",
		"3e+":         "1 3 0",
	} {
		d, length := Scan(text)
		if got := fmt.Sprint(length, " ", d.Digits(), " ", d.LastPlace()); got != want || d.Significant() != len(d.Digits()) {
			t.Errorf("%q: got %q with %d digits, want %q", text, got, d.Significant(), want)
		}
	}
}
