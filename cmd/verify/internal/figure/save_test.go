package figure

import (
	"bytes"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestRenderFollowsTheExtension(t *testing.T) {
	for name, magic := range map[string]string{"a.svg": "<?xml", "a.PNG": "\x89PNG", "a.pdf": "%PDF"} {
		var out bytes.Buffer
		if err := Render(&out, plot.New(), name); err != nil || !strings.HasPrefix(out.String(), magic) {
			t.Errorf("%s: error %v, output starts %.8q", name, err, out.String())
		}
	}
	for _, name := range []string{"a.jpg", "svg", "a.svg.gz"} {
		if CheckName(name) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestSVGKeepsTextPlain(t *testing.T) {
	p := plot.New()
	p.Title.Text = "<script>&"
	var out bytes.Buffer
	if err := Render(&out, p, "a.svg"); err != nil || !strings.Contains(out.String(), "&lt;script&gt;&amp;") {
		t.Errorf("error %v, output %s", err, out.String())
	}
}
