package lpfile

import (
	"fmt"
	"strings"
	"testing"
)

// small is a model with one column and one row of the given type, and then the
// given lines. In the tests' texts, | ends a line.
func small(rowType, rest string) string {
	return "NAME|ROWS| N obj| " + rowType + " r|COLUMNS| x obj 1 r 2|" + rest + "|ENDATA"
}

const namesWithBlanks = `NAME          TWO WORDS
ROWS
 L  MY ROW
 N  COST      $ a comment that runs across the fields
COLUMNS
    X 1       COST              -1.5   MY ROW             .25           00000010
RHS
              MY ROW              4.
BOUNDS
 UP BND 1     X 1                  9
ENDATA`

const repeatedNames = `ROWS
 N  COST
 L  A
 L  B
COLUMNS
    X         COST                 1
              A                    2   B                    3
RHS
    FIRST     A                    4
              B                    5
    SECOND    A                    6
              B                    7
BOUNDS
 UP BND       X                    8
 MI           X                    0
ENDATA`

// blankInSetName frees column 1 in the free layout, and column 2 in the fixed one.
const blankInSetName = `NAME          T
ROWS
 N  OBJ
 G  C
COLUMNS
    1         OBJ                  2
    2         OBJ                  1   C                    1
RHS
    RHS       C                   -5
BOUNDS
 FR BND 1     2
ENDATA`

const dollarComments = `ROWS
 N  OBJ       $what it costs
 L  C 1
 L  $C
COLUMNS
    X         OBJ                 -1   $C                   1
    X         C 1                  1 $in a gap
RHS
    RHS       C 1                  3   $capacity of the plant, which runs on past the last column
BOUNDS
 MI BND       X         $no value
ENDATA`

var acceptedMPS = []acceptance{
	{"$ comments with fixed names", dollarComments, "min -1*X[,] C 1:1*X[,3] $C:1*X[,0]", ""},
	{"only fixed names no new column", strings.Replace(blankInSetName, "BND 1 ", "BND 3 ", 1), "min 2*1[0,] 1*2[,] C:1*2[-5,]", ""},
	{"empty markers", small("L", " M1 'MARKER' 'INTORG'| M2 'MARKER' 'INTEND'| y r 1"), "min 1*x[0,] *y[0,] r:2*x1*y[,0]", ""},
	{"empty SOS markers", small("L", " S1 s 'MARKER' 'SOSORG'| s 'MARKER' 'SOSEND'"), "min 1*x[0,] r:2*x[,0]", ""},
	{"a column named MARKER", "ROWS| N END|COLUMNS| MARKER END 1|ENDATA", "min 1*MARKER[0,]", ""},
	{"empty sections of other models", small("L", "QUADOBJ|SOS|BOUNDS| UP b x 1|INDICATORS"), "min 1*x[0,1] r:2*x[,0]", ""},
	{"infinite RHS", small("L", "RHS| b r inf"), "min 1*x[0,] r:2*x[,]", ""},
	{"infinite RHS below", small("G", "RHS| b r -Infinity"), "min 1*x[0,] r:2*x[,]", ""},
	{"infinite range", small("L", "RHS| r 5|RANGES| r +Inf"), "min 1*x[0,] r:2*x[,5]", ""},
	{"infinite E range", small("E", "RHS| r 5|RANGES| r -Inf"), "min 1*x[0,] r:2*x[,5]", ""},
	{"bound of 1e20", small("L", "BOUNDS| UP b x 1e20"), "min 1*x[0,100000000000000000000] r:2*x[,0]", "take it for infinity"},
	{"RHS of -1e20", small("G", "RHS| r -1e20"), "min 1*x[0,] r:2*x[-100000000000000000000,]", "take it for infinity"},
	{"bound below 1e20", small("L", "BOUNDS| UP b x 9.9e19"), "min 1*x[0,99000000000000000000] r:2*x[,0]", ""},
	{"column only in BOUNDS", small("L", "BOUNDS| UP b y 4| FR b z"), "min 1*x[0,] *y[0,4] *z[,] r:2*x[,0]", `such as "y"`},
	{"short FR in a file that fits fixed", strings.Replace(blankInSetName, "BND 1     2", "BND 2", 1), "min 2*1[0,] 1*2[,] C:1*2[-5,]", ""},
	{"defaults", small("G", ""), "min 1*x[0,] r:2*x[0,]", ""},
	{"fixed with blanks", namesWithBlanks, "min -3/2*X 1[0,9] MY ROW:1/4*X 1[,4]", ""},
	{"a blank name repeats", repeatedNames, "min 1*X[,8] A:2*X[,4] B:3*X[,5]", `only the first, "FIRST"`},
	{"no indentation", "Name|rows|n obj|l r|columns|NAME r 2|RHS|RHS r 3|endata", "min *NAME[0,] r:2*NAME[,3]", ""},
	{"all indented", "  NAME a b|  ROWS|\tN\tobj|  COLUMNS|   x obj 1|  ENDATA\r|\x1a", "min 1*x[0,]", ""},
	{"numerals as names", "ROWS| N 1| E 2|COLUMNS| 1 2 3 1 4|RHS| 2 5|BOUNDS| UP 1 6|ENDATA", "min 4*1[0,6] 2:3*1[5,5]", ""},
	{"comments", small("L", "* text|RHS| b r 3 $ more text"), "min 1*x[0,] r:2*x[,3]", ""},
	{"names with $", "ROWS| N $o| L $r|COLUMNS| $x $o 1 $r 2|BOUNDS| UP b $x 3|ENDATA", "min 1*$x[0,3] $r:2*$x[,0]", ""},
	{"Fortran exponent", small("L", "RHS| r 1.5D2"), "min 1*x[0,] r:2*x[,150]", ""},
	{"fraction", small("L", "RHS| r 1/3"), "min 1*x[0,] r:2*x[,1/3]", ""},
	{"G range", small("G", "RHS| r 5|RANGES| r -2"), "min 1*x[0,] r:2*x[5,7]", ""},
	{"L range", small("L", "RHS| r 5|RANGES| r -2"), "min 1*x[0,] r:2*x[3,5]", ""},
	{"positive E range", small("E", "RANGES| r 2|RHS| r 5"), "min 1*x[0,] r:2*x[5,7]", ""},
	{"negative E range", small("E", "RHS| r 5|RANGES| r -2"), "min 1*x[0,] r:2*x[3,5]", ""},
	{"zero range", small("L", "RANGES| r 0"), "min 1*x[0,] r:2*x[0,0]", ""},
	{"constant", small("L", "RHS| b obj 7"), "min-7 1*x[0,] r:2*x[,0]", "minus a constant"},
	{"huge RHS", small("L", "RHS| r 1e30"), "min 1*x[0,] r:2*x[,1" + strings.Repeat("0", 30) + "]", "as written"},
	{"two RHS sets", small("L", "RHS| a r 1| b r 2"), "min 1*x[0,] r:2*x[,1]", `only the first, "a"`},
	{"two bound sets", small("L", "BOUNDS| UP a x 1| UP b x 2"), "min 1*x[0,1] r:2*x[,0]", `only the first, "a"`},
	{"two N rows", small("N", "RHS| r 4"), "min 1*x[0,]", "other N rows"},
	{"no N row", "ROWS| E r|COLUMNS| x r 1|ENDATA", "min *x[0,] r:1*x[0,0]", "no N row"},
	{"OBJNAME", "OBJNAME| r|" + small("N", ""), "min 2*x[0,]", "other N rows"},
	{"sense on the next line", "OBJSENSE|    MAX|" + small("L", ""), "max 1*x[0,] r:2*x[,0]", ""},
	{"sense on the same line", small("L", "OBJSENSE Maximise"), "max 1*x[0,] r:2*x[,0]", ""},
	{"PuLP's sense", "*SENSE:Maximise|" + small("L", ""), "max 1*x[0,] r:2*x[,0]", "*SENSE"},
	{"OBJSENSE beats PuLP", "*SENSE:Maximise|OBJSENSE|MIN|" + small("L", ""), "min 1*x[0,] r:2*x[,0]", ""},
	{"FX", small("L", "BOUNDS| FX b x -3"), "min 1*x[-3,-3] r:2*x[,0]", ""},
	{"FR", small("L", "BOUNDS| FR b x"), "min 1*x[,] r:2*x[,0]", ""},
	{"FR with a dummy", small("L", "BOUNDS| FR x 0"), "min 1*x[,] r:2*x[,0]", ""},
	{"set named as a column", small("L", "BOUNDS| FR x x"), "min 1*x[,] r:2*x[,0]", ""},
	{"MI keeps the upper bound", small("L", "BOUNDS| UP b x 4| MI b x 0"), "min 1*x[,4] r:2*x[,0]", ""},
	{"PL", small("L", "BOUNDS| UP x -4| PL x"), "min 1*x[0,] r:2*x[,0]", ""},
	{"UP 0", small("L", "BOUNDS| UP x 0"), "min 1*x[0,0] r:2*x[,0]", ""},
	{"negative UP", small("L", "BOUNDS| UP x -4"), "min 1*x[,-4] r:2*x[,0]", "negative UP"},
	{"negative UP, then LO", small("L", "BOUNDS| UP x -4| LO x 0"), "min 1*x[0,-4] r:2*x[,0]", ""},
	{"infinite bounds", small("L", "BOUNDS| LO x -Inf| UP x 1e+30"), "min 1*x[,] r:2*x[,0]", "no bound"},
}

var refusedMPS = map[string]string{
	"f:1: there is no model":                       "",
	"f:1: expected a section":                      "Minimise| obj: x",
	"f:6: the file ends without ENDATA":            strings.TrimSuffix(small("L", ""), "||ENDATA"),
	"f:2: the model needs both":                    "ROWS|ENDATA",
	"f:9: text follows ENDATA":                     small("L", "") + "|NAME again",
	"f:7: a second ROWS":                           small("L", "ROWS"),
	`f:7: "BOUND" is not a section`:                small("L", "BOUND"),
	`f:7: unexpected "b" after RHS`:                small("L", "RHS b"),
	`f:4: the row type "Q"`:                        small("Q", ""),
	`f:3: row "r" is declared twice`:               "ROWS| L r| G r",
	`f:7: row "s" is not in ROWS`:                  small("L", " y s 1"),
	`f:7: "1,5" is not a number`:                   small("L", " y r 1,5"),
	`f:7: column "x" has two entries in row "r"`:   small("L", " x r 1"),
	"f:7: a line of COLUMNS holds":                 small("L", " y r 1 obj"),
	`f:9: row "r" has two entries in RHS`:          small("L", "RHS| r 1| r 1"),
	"f:11: this line means one thing in free MPS":  blankInSetName,
	"f:8: the LO bound has no value":               small("L", "BOUNDS| LO b x"),
	"f:8: no finite value lies on that side":       small("E", "RHS| r inf"),
	"f:10: a row with an infinite right-hand side": small("L", "RHS| r inf|RANGES| r 1"),
	`row "obj", is infinite`:                       small("L", "RHS| obj inf"),
	`f:7: "inf" is not a number`:                   small("L", " y r inf"),
	"f:7: the marker INTEND closes nothing":        small("L", " M 'MARKER' 'INTEND'"),
	"several objectives":                           "ROWS| N first 2 1 0 0",
	"f:7: the model has conic constraints":         small("L", "CSECTION k 0 QUAD| x"),
	`f:8: the bound type "XX"`:                     small("L", "BOUNDS| XX b x 1"),
	"f:8: the UP bound has no value":               small("L", "BOUNDS| UP x"),
	"f:8: no finite value":                         small("L", "BOUNDS| LO x inf"),
	`f:7: the sense of the objective is "UP"`:      small("L", "OBJSENSE UP"),
	`OBJNAME gives "r", which is not an N row`:     small("L", "OBJNAME r"),
	"f:7: the model has integer variables":         small("L", " M 'MARKER' 'INTORG'| y r 1"),
	"integer variables (bound type BV)":            small("L", "BOUNDS| BV b x"),
	"semi-continuous variables":                    small("L", "BOUNDS| SC b x 3"),
	"special ordered sets":                         small("L", " S1 s 'MARKER' 'SOSORG'| y r 1"),
	"a quadratic objective (section QUADOBJ)":      small("L", "QUADOBJ| x x 1"),
	"quadratic constraints":                        small("L", "QCMATRIX r| x x 1"),
	"f:8: text stands just before column 40":       strings.Replace(namesWithBlanks, " 4.", " 4.5", 1),
	`f:8: row "MY RAW" is not`:                     strings.Replace(namesWithBlanks, "MY ROW              4", "MY RAW              4", 1),
	"number past the size limit":                   small("L", " y r 1e999999"),
	"at most 255 bytes in a name":                  small("L", " "+strings.Repeat("y", 256)+" r 1"),
	"at most 65536 bytes in a line":                small("L", strings.Repeat(" y", 40000)),
}

func TestMPS(t *testing.T) {
	testAccepted(t, "f", acceptedMPS)
	testRefused(t, "f", refusedMPS)
}

func TestTheLayoutCanBeChosen(t *testing.T) {
	for layout, want := range map[Layout]string{
		Free:  "min 2*1[,] 1*2[0,] C:1*2[-5,]",
		Fixed: "min 2*1[0,] 1*2[,] C:1*2[-5,]",
	} {
		model, err := Parse(t.Context(), "f", blankInSetName, Options{MPS: layout})
		if err != nil {
			t.Fatal(err)
		}
		if got := summary(model.Problem); got != want {
			t.Errorf("%s: read %s, want %s", layout, got, want)
		}
	}
	if _, err := Parse(t.Context(), "f", namesWithBlanks, Options{MPS: Free}); err == nil {
		t.Error("the free layout read names with blanks")
	}
}

func TestShortTextCannotExpandWithoutBound(t *testing.T) {
	var columns strings.Builder
	for j := range 40000 {
		fmt.Fprintf(&columns, " x%d r 1e5000|", j)
	}
	if _, err := Parse(t.Context(), "f", lines(small("L", columns.String())), Options{}); err == nil || !strings.Contains(err.Error(), "bits in all its numbers") {
		t.Errorf("the error is %v, want the limit on bits", err)
	}
}

func FuzzMPS(f *testing.F) { fuzz(f, "f.mps", acceptedMPS) }
