// Make-lasso writes the problem of docs/worked-example.md into the current folder: a lasso
// with more features than samples, from a fixed seed.
//
//	go run examples/make-lasso/main.go
package main

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"strings"
)

const (
	samples  = 100
	features = 250
	planted  = 20 // coefficients of ±1; the rest are 0
	noise    = 0.5
)

const problem = `{"atoms": "cross:250", "scale": 15,
 "objective": {"type": "least_squares", "X": "wide-x.csv", "y": "wide-y.csv"}}
`

func main() {
	random := rand.New(rand.NewPCG(2016, 1))
	var x, y strings.Builder
	for range samples {
		response := noise * random.NormFloat64()
		cells := make([]string, features)
		for j := range cells {
			value := random.NormFloat64()
			cells[j] = fmt.Sprintf("%.4f", value)
			if j < planted {
				response += value * float64(1-2*(j%2))
			}
		}
		fmt.Fprintln(&x, strings.Join(cells, ","))
		fmt.Fprintf(&y, "%.4f\n", response)
	}
	if err := errors.Join(write("wide-x.csv", x.String()), write("wide-y.csv", y.String()), write("wide.json", problem)); err != nil {
		log.Fatal(err)
	}
}

func write(name, text string) error { return os.WriteFile(name, []byte(text), 0o644) }
