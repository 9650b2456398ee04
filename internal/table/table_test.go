package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestTraceKeepsTextAndLines(t *testing.T) {
	trace, err := Parse("in", "Run 7\n\nt;primal;gap;step\n0;1,50;Inf;\n1;−2,5e-3;0,5;away\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `["t" "primal" "gap" "step"] [{4 [0 1.50 Inf ]} {5 [1 -2.5e-3 0.5 away]}]`
	if got := fmt.Sprintf("%q %v", trace.Header, trace.Rows); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if x, err := trace.Number(1, 1); err != nil || x.RatString() != "-1/400" {
		t.Errorf("got %v, %v, want -1/400", x, err)
	}
	if _, err := trace.Number(0, 2); err == nil || !strings.Contains(err.Error(), `in:4: column 3: "Inf" is not a finite number`) {
		t.Errorf("got %v for Inf", err)
	}
}
