package jsondoc

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// rebuild writes a value again from the parts that Items yields.
func rebuild(v Value) string {
	if !v.IsList() && !v.IsObject() {
		return v.Text
	}
	var parts []string
	for item := range v.Items() {
		separator := ","
		if v.IsObject() && len(parts)%2 == 0 {
			separator = ":"
		}
		parts = append(parts, rebuild(item)+separator)
	}
	return v.Text[:1] + strings.TrimSuffix(strings.Join(parts, ""), ",") + v.Text[len(v.Text)-1:]
}

// FuzzItems holds the cursor to encoding/json.
func FuzzItems(f *testing.F) {
	f.Add(` {"a" : [1 ,-2e3,[ ],{}],` + "\n" + `"b\\":"]\",}","":null} `)
	f.Add(`[[1, 2], [3`)
	f.Fuzz(func(t *testing.T, text string) {
		v, err := Parse(text, 1)
		if err != nil {
			return
		}
		var want bytes.Buffer
		if err := json.Compact(&want, []byte(text)); err != nil || rebuild(v) != want.String() {
			t.Fatalf("got %s, want %s, %v", rebuild(v), &want, err)
		}
	})
}

func TestValuesKnowTheirLines(t *testing.T) {
	v, err := Parse("\n[1,\n[\n2], \"\\n\",\n\n3]", 10)
	if err != nil {
		t.Fatal(err)
	}
	lines := []int{v.Line}
	for item := range v.Items() {
		lines = append(lines, item.Line)
	}
	if want := []int{11, 11, 12, 13, 15}; !slices.Equal(lines, want) {
		t.Errorf("got %v, want %v", lines, want)
	}
}
