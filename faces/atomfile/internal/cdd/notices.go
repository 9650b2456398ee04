package cdd

import (
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// This file heeds what a file says about being incomplete. Many options make lrs
// list only part of a polytope, and nothing but its comments shows that.

const (
	lrsBanner    = ":lrslib" // as in "*lrs:lrslib v.7.1", and likewise for mplrs and redund
	totalsNotice = "*Totals:"
)

// A cutOff is a notice that the list may be partial.
type cutOff struct {
	prefix string

	// An echo is how lrs repeats an option above its output. The same line in a file
	// for lrs to read is an option that was commented out.
	isEcho bool

	// reached, if set, measures how far the run got. The notice's number is the limit
	// that was set on that, and a run that stayed below it is whole.
	reached func(notices, *file) (int, bool)
}

func cutOffs() []cutOff {
	rows := func(_ notices, f *file) (int, bool) { return len(f.rows), len(f.rows) > 0 }
	depth := func(n notices, _ *file) (int, bool) { return n.numberAfter("Tree Depth=") }
	bases := func(n notices, _ *file) (int, bool) { return n.numberAfter(" bases=") }
	return []cutOff{
		{prefix: "*Maximum number of output lines", reached: rows},
		{prefix: "*maxoutput ", isEcho: true, reached: rows},
		{prefix: "*Tree truncated at depth", reached: depth},
		{prefix: "*maxdepth ", isEcho: true, reached: depth},
		{prefix: "*maxcobases =", reached: bases},
		{prefix: "*maxcobases ", isEcho: true, reached: bases},
		{prefix: "*Tree truncated at each"},
		{prefix: "*truncate", isEcho: true},
		{prefix: "*Estimates:"},
		{prefix: "*mindepth ", isEcho: true},
		{prefix: "*countonly", isEcho: true},
		{prefix: "*restart V#", isEcho: true},
		{prefix: "*restart F#", isEcho: true},
		{prefix: "*Lower bound on objective function"},
		{prefix: "*Upper bound on objective function"},
		{prefix: "*64bit integer overflow: try"},
		{prefix: "*128bit integer overflow: try"},
		{prefix: "*Checkpoint"}, // of mplrs, which then stops
		{prefix: "*Obj="},       // the option lponly gives one vertex
		{prefix: "*Error: Numerical inconsistency"},
	}
}

// notices are the lines of a file that start with no number.
type notices []textfile.Line

func noticesIn(text string) notices {
	var n notices
	for number, content := range textfile.Lines(text) {
		content = strings.TrimSpace(content)
		if !textfile.StartsWithAny(content, numeral.Digits+"+-.") {
			n = append(n, textfile.Line{Number: number, Text: content})
		}
	}
	return n
}

// find returns the last notice that holds some text.
func (n notices) find(text string) (textfile.Line, bool) {
	for _, notice := range slices.Backward(n) {
		if strings.Contains(notice.Text, text) {
			return notice, true
		}
	}
	return textfile.Line{}, false
}

// numberAfter returns the number that follows a label in the last notice that has it.
func (n notices) numberAfter(label string) (int, bool) {
	notice, _ := n.find(label) // without one, there is no number either
	return numberAfter(notice.Text, label)
}

func numberAfter(text, label string) (int, bool) {
	_, rest, _ := strings.Cut(text, label)
	number, err := strconv.Atoi(textfile.FirstWord(strings.TrimLeft(rest, " =")))
	return number, err == nil
}

// refusal returns an error if the notices show that the matrix is not the polytope.
func (n notices) refusal(f *file) error {
	for _, notice := range n {
		switch {
		case strings.TrimPrefix(notice.Text, "*") == "No feasible solution":
			return textfile.ErrorAt(notice.Number, "the polyhedron is empty: lrs found no feasible solution")
		case strings.HasPrefix(notice.Text, "*Voronoi Diagram"):
			return textfile.ErrorAt(notice.Number, "this is a Voronoi diagram, not a polytope")
		}
	}
	for _, c := range cutOffs() {
		if notice, cut := n.cutBy(c, f); cut {
			return textfile.ErrorAt(notice.Number, "the file says that the list was cut short (%s), so it is incomplete; "+
				"give the input that it was made from, or the output of a full run", excerpt.Quote(notice.Text))
		}
	}
	return n.checkTotals(f)
}

// cutBy returns the notice of a kind that shows the list to be partial, if there is one.
func (n notices) cutBy(c cutOff, f *file) (textfile.Line, bool) {
	_, hasBanner := n.find(lrsBanner)
	var reached int
	var isKnown bool
	if c.reached != nil {
		reached, isKnown = c.reached(n, f)
	}
	for _, notice := range n {
		isAboveOutput := f.isFromLrs && notice.Number < f.beginLine || hasBanner && f.beginLine == 0
		if !strings.HasPrefix(notice.Text, c.prefix) || c.isEcho && !isAboveOutput || strings.Contains(notice.Text, "skipped") {
			continue
		}
		limit, hasLimit := numberAfter(notice.Text, c.prefix)
		if !isKnown || !hasLimit || reached >= limit {
			return notice, true
		}
	}
	return textfile.Line{}, false
}

// checkTotals notices rows that were lost from lrs's output, which has no other count.
func (n notices) checkTotals(f *file) error {
	totals, found := n.find(totalsNotice)
	if !found || !f.isFromLrs || f.rows == nil {
		return nil
	}
	for _, what := range [...]string{"vertices", "facets"} {
		total, _ := numberAfter(totals.Text, " "+what+"=") // 0 for the one that is not listed
		if len(f.rows) < total {
			return textfile.ErrorAt(totals.Number, "the list is incomplete: lrs found %d %s, but only %d rows are present", total, what, len(f.rows))
		}
	}
	return nil
}

// warn notes what leaves it in doubt whether the matrix is the whole polytope.
func (n notices) warn(f *file, notes *textfile.Notes) {
	_, hasBanner := n.find(lrsBanner)
	author := "the file"
	if hasBanner {
		author = "lrs"
	}
	for _, notice := range n {
		if table.CastsDoubt(notice.Text) || strings.HasPrefix(notice.Text, "*Complete enumeration may not") {
			table.NoteDoubt(notes, author, notice.Number)
			return
		}
	}
	if _, finished := n.find(totalsNotice); hasBanner && f.isFromLrs && !finished {
		notes.Add("warning: the lines that lrs prints last are missing, so the list may be incomplete")
	}
}
