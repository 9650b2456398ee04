package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func fileWith(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTraceKeepsTextAndLines(t *testing.T) {
	table, err := ReadTable(fileWith(t, "Run 7\n\nt;primal;gap;step\n0;1,50;Inf;\n1;−2,5e-3;0,5;away\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `["t" "primal" "gap" "step"] [{4 [0 1.50 Inf ]} {5 [1 -2.5e-3 0.5 away]}]`
	if got := fmt.Sprintf("%q %v", table.Header, table.Rows); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if x, err := table.Number(1, 1); err != nil || x.RatString() != "-1/400" {
		t.Errorf("got %v, %v, want -1/400", x, err)
	}
	if _, err := table.Number(0, 2); err == nil || !strings.Contains(err.Error(), `in:4: column 3: "Inf" is not a finite number`) {
		t.Errorf("got %v for Inf", err)
	}
}
