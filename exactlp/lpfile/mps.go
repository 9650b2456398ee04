package lpfile

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"example.com/polycond/internal/table/excerpt"
)

const maxMPSLineLength = 1 << 16

// parseMPS reads a file in the given layout or, for EitherLayout, in whichever works.
func parseMPS(ctx context.Context, text string, layout Layout) (*Model, *lineError) {
	if layout != EitherLayout {
		return newMPSReader(layout).read(ctx, text)
	}
	free := newMPSReader(Free)
	freeModel, freeFailure := free.read(ctx, text)
	if freeFailure == nil && free.firstDoubt == 0 {
		return freeModel, nil
	}
	if freeFailure != nil && errors.Is(freeFailure.cause, errTooLarge) {
		return nil, freeFailure
	}
	fixed := newMPSReader(Fixed)
	fixedModel, fixedFailure := fixed.read(ctx, text)
	switch {
	case freeFailure != nil && fixedFailure != nil:
		if fixed.line > free.line { // the reading that got further is the one that was meant
			return nil, fixedFailure
		}
		return nil, freeFailure
	case fixedFailure != nil:
		return freeModel, nil
	case freeFailure != nil:
		return fixedModel, nil
	case free.addedColumns && !fixed.addedColumns: // the free reading took part of a name for a column
		return fixedModel, nil
	case reflect.DeepEqual(freeModel.Problem, fixedModel.Problem):
		return fixedModel, nil
	}
	return nil, &lineError{free.firstDoubt, errAmbiguous}
}

var errAmbiguous = errors.New("this line means one thing in free MPS, split at blanks, and another in fixed MPS, " +
	"split by columns; choose with --mps free or --mps fixed")

// mpsSections are the sections of a linear program.
var mpsSections = []string{"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}

// refusedMPSSections maps the sections of other kinds of model to what they hold.
// Some writers always put them, so they are refused only if they hold something.
var refusedMPSSections = map[string]string{
	"QUADOBJ":    quadraticObjective,
	"QMATRIX":    quadraticObjective,
	"QUADS":      quadraticObjective,
	"HESSIAN":    quadraticObjective,
	"QSECTION":   "quadratic terms",
	"QCMATRIX":   quadraticConstraints,
	"CSECTION":   "conic constraints",
	"SOS":        orderedSets,
	"SETS":       orderedSets,
	"INDICATORS": indicators,
	"GENCONS":    generalConstraints,
	"PWLOBJ":     piecewiseObjective,
	"LAZYCONS":   lazyConstraints,
	"USERCUTS":   userCuts,
	"SCENARIOS":  scenarios,
}

func isMPSSection(keyword string) bool {
	return slices.Contains(mpsSections, keyword) || refusedMPSSections[keyword] != ""
}

// An mpsReader makes one reading of a file, free or fixed.
type mpsReader struct {
	builder
	layout Layout

	line    int    // counted from 1
	text    string // of that line
	section string
	seen    []string // the sections so far

	// A blank name repeats lastName, the latest column or set. Only firstSet counts.
	lastName, firstSet string
	hasSet             bool

	// refusal is due at the next line of data, which a section or a marker has
	// announced as no part of a linear program.
	refusal *lineError

	firstDoubt   int  // the first line that the fixed layout splits otherwise, or 0
	addedColumns bool // some column is in BOUNDS only

	objectiveName    string
	senseStated      bool
	commentMaximises bool // PuLP records the sense only in a comment

	rows        []*mpsRow
	rowNamed    map[string]*mpsRow
	filled      map[mpsCell]bool
	lowerStated map[int]bool // by column
}

func newMPSReader(layout Layout) *mpsReader {
	return &mpsReader{
		builder:     newBuilder(),
		layout:      layout,
		rowNamed:    map[string]*mpsRow{},
		filled:      map[mpsCell]bool{},
		lowerStated: map[int]bool{},
	}
}

// errAnnounced asks for the reader's refusal, which points at an earlier line.
var errAnnounced = errors.New("see the refusal")

func (r *mpsReader) read(ctx context.Context, text string) (*Model, *lineError) {
	err := r.readLines(ctx, text)
	if errors.Is(err, errAnnounced) {
		return nil, r.refusal
	}
	if err != nil {
		return nil, &lineError{r.line, err}
	}
	model, err := r.model(ctx)
	if err != nil {
		return nil, &lineError{r.line, err}
	}
	return model, nil
}

func (r *mpsReader) readLines(ctx context.Context, text string) error {
	for line := range strings.Lines(text) {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.line++
		r.text = strings.TrimRightFunc(line, unicode.IsSpace)
		if err := r.readLine(); err != nil {
			return err
		}
	}
	switch {
	case r.section == "":
		return errors.New("there is no model in the file")
	case r.section != "ENDATA":
		return errors.New("the file ends without ENDATA; is it cut short?")
	case !slices.Contains(r.seen, "ROWS") || !slices.Contains(r.seen, "COLUMNS"):
		return errors.New("the model needs both a ROWS and a COLUMNS section")
	}
	return r.finish()
}

func (r *mpsReader) readLine() error {
	if r.text == "" || r.text[0] == '*' {
		r.commentMaximises = r.commentMaximises || strings.HasPrefix(r.text, "*SENSE:Max")
		return nil
	}
	if len(r.text) > maxMPSLineLength {
		return tooLarge(maxMPSLineLength, "bytes in a line")
	}
	if r.section == "ENDATA" {
		return errors.New("text follows ENDATA; a second model, or quadratic data appended to this one, is not read")
	}
	if keyword, rest, ok := r.header(); ok {
		return r.startSection(keyword, rest)
	}
	return r.readData(strings.TrimSpace(r.text))
}

// header recognises the start of a section. Indentation alone does not tell:
// free files may indent nothing, and call their right-hand side RHS.
func (r *mpsReader) header() (keyword, rest string, ok bool) {
	keyword, rest = cutWord(r.text)
	indented := !strings.HasPrefix(r.text, keyword)
	keyword = strings.ToUpper(keyword)
	switch {
	case !isMPSSection(keyword):
		return "", "", false
	case rest == "", !slices.Contains(r.seen, "ROWS"):
		return keyword, rest, true
	}
	tooShortForData := !strings.ContainsFunc(rest, unicode.IsSpace)
	return keyword, rest, !indented && (tooShortForData || keyword == "CSECTION")
}

// cutWord returns the first word of a line and the rest, both without blanks at their ends.
func cutWord(line string) (word, rest string) {
	line = strings.TrimSpace(line)
	end := strings.IndexFunc(line, unicode.IsSpace)
	if end < 0 {
		return line, ""
	}
	return line[:end], strings.TrimSpace(line[end:])
}

func (r *mpsReader) startSection(keyword, rest string) error {
	r.section = keyword
	r.lastName = ""
	r.hasSet = false
	r.refusal = nil
	if what, refused := refusedMPSSections[keyword]; refused {
		r.refusal = &lineError{r.line, notLinear(what, "section "+keyword)}
		return nil
	}
	if slices.Contains(r.seen, keyword) {
		return fmt.Errorf("a second %s section starts here", keyword)
	}
	r.seen = append(r.seen, keyword)
	switch {
	case keyword == "NAME":
		r.Name = rest
		return nil
	case rest == "":
		return nil
	case strings.HasPrefix(keyword, "OBJ"):
		return r.readData(rest)
	}
	return fmt.Errorf("unexpected %s after %s", excerpt.Quote(rest), keyword)
}

func (r *mpsReader) readData(text string) error {
	switch r.section {
	case "", "NAME":
		return fmt.Errorf("expected a section such as NAME or ROWS, found %s; is this plain MPS or CPLEX LP, and not packed by emps?", excerpt.Quote(text))
	case "OBJSENSE", "OBJSENS":
		return r.readSense(text)
	case "OBJNAME":
		return r.readObjectiveName(text)
	case "ROWS":
		return r.withCard(r.readRow)
	case "COLUMNS":
		if marker, ok := r.marker(); ok {
			return r.readMarker(marker)
		}
		return r.withCard(r.readColumn)
	case "RHS", "RANGES":
		return r.withCard(r.readRowValues)
	case "BOUNDS":
		return r.withCard(r.readBound)
	}
	return errAnnounced
}
