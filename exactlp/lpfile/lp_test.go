//nolint:misspell // as files spell their keywords
package lpfile

import (
	"fmt"
	"strings"
	"testing"
)

// One model in the manner of each writer.
const (
	fromJuMP = `maximize
obj: 7 + 1 x_1_ - 2.5e-7 y
subject to
c1: 1 x_1_ + 1 y <= 3
max: 1 y >= -1
empty: 0 <= 4
range: -1 <= 1 x_1_ - 2 y <= 5
Bounds
0 <= x_1_ <= 4
y free
-infinity <= bounds <= -2
st = 3
gen free
End`

	fromGurobi = `\ Model ship
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  gen + 2 flow[a-b,10:30]
   + 0 2nd + 7 Constant
Subject To
 cap[a->b]:
   bin + flow[a-b,10:30]
   <= 1e+06
 OD-0: <= 0
 OD-0: - gen + été = 1
Bounds
 -infinity <= gen <= 4
 Constant = 1
Binaries
Generals
End`

	fromHiGHS = `\ File written by HiGHS .lp file handler
max
 obj: +1 x -2.5
 gen  +7
st
 rlo: +1 x +1 gen >= +1
 rup: +1 x +1 gen <= +5
 r2: <= +inf
bounds
 -inf <= x <= +4
 gen free
bin
semi
end`

	fromPuLP = `\* my_model *\
Minimize
OBJ: __dummy
Subject To
1: x_(0,_'a') - 2 y
 >= -0
_dummy: __dummy = 0
Bounds
 __dummy = 0
 x_(0,_'a') <= 4
 2 <= y
End`

	fromGlpsol = `\* Problem: T *\

Minimize
 obj: + x - 0.5 E1 + 0 z
\* constant term = -7.113 *\

Subject To
 r_1: + x + 2 E1 - ~r_1 = -3
 ...010: 0 x >= 0

Bounds
 0 <= ~r_1 <= 8
 -Inf <= x <= 1e+15

End`
)

// constrained is a model with the objective x, and the given lines after Subject To.
func constrained(rest string) string { return "min|obj: x|st|" + rest + "|end" }

var acceptedLP = []acceptance{
	{"JuMP", fromJuMP, "max7 1*x_1_[0,4] -1/4000000*y[,] *bounds[,-2] *st[3,3] *gen[,] " +
		"c1:1*x_1_1*y[,3] max:1*y[-1,] empty:[,4] range:1*x_1_-2*y[-1,5]", ""},
	{"Gurobi", fromGurobi, "min 1*gen[,4] 2*flow[a-b,10:30][0,] 0*2nd[0,] 7*Constant[1,1] *bin[0,] *été[0,] " +
		"cap[a->b]:1*bin1*flow[a-b,10:30][,1000000] OD-0:[,0] OD-0 (row 3):-1*gen1*été[1,1]", ""},
	{"HiGHS", fromHiGHS, "max7 1*x[,4] -5/2*gen[,] rlo:1*x1*gen[1,] rup:1*x1*gen[,5] r2:[,]", ""},
	{"PuLP", fromPuLP, "min 1*__dummy[0,0] *x_(0,_'a')[0,4] *y[2,] 1:1*x_(0,_'a')-2*y[0,] _dummy:1*__dummy[0,0]", ""},
	{"glpsol", fromGlpsol, "min 1*x[,1000000000000000] -1/2*E1[0,] 0*z[0,] *~r_1[0,8] r_1:1*x2*E1-1*~r_1[-3,-3] ...010:0*x[0,]", "-7.113"},

	{"no blanks", constrained("c:2x-3.5e1y+e1>=-1"), "min 1*x[0,] *y[0,] *e1[0,] c:2*x-35*y1*e1[-1,]", ""},
	{"a dash in Gurobi's names", `\ LP format - for model browsing.|min| a-b|end`, "min 1*a-b[0,]", `"a-b" is read as the name`},
	{"subscripts", constrained("c[1:2]: y[-1]-z(-1) < 1"), "min 1*x[0,] *y[-1][0,] *z(-1)[0,] c[1:2]:1*y[-1]-1*z(-1)[,1]", ""},
	{"keywords share their lines", "MAXIMISE x|s.t. c: x =< 1|BOUND x => -1|END", "max 1*x[-1,] c:1*x[,1]", ""},
	{"all indented", "  min|   x|  such  that:|   x>1|  end\r|\x1a", "min 1*x[0,] c1:1*x[1,]", ""},
	{"colons after keywords", "min:|x|st:|bounds:|x >= -1|end", "min 1*x[-1,]", ""},
	{"empty objective", "min|obj:|Subject To|end", "min", ""},
	{"no objective", "Subject To|x <= 1|End", "min *x[0,] c1:1*x[,1]", "no objective"},
	{"only bounds", "max|x|bounds|2 >= x >= 1|end", "max 1*x[1,2]", ""},
	{"unnamed", constrained("x <= 1|- x <= 2|c1: x <= 3"), "min 1*x[0,] c1 (row 1):1*x[,1] c2:-1*x[,2] c1:1*x[,3]", ""},
	{"two on a line", constrained("a : x <= 1 b: x >= 0"), "min 1*x[0,] a:1*x[,1] b:1*x[0,]", ""},
	{"like terms", constrained("c: x + 1 + 2 x - -1/2 * x - 3 = 0"), "min 1*x[0,] c:7/2*x[2,2]", "are added"},
	{"value first", constrained("c: 3 >= x|d: -inf <= 0 <= 1"), "min 1*x[0,] c:1*x[,3] d:[,1]", ""},
	{"comments", constrained(`c: x \ + y|\ end| <= 1\2`), "min 1*x[0,] c:1*x[,1]", ""},
	{"typeset", constrained("c: x−y\u00a0≤ −1"), "min 1*x[0,] *y[0,] c:1*x-1*y[,-1]", ""},
	{"a keyword as first variable", constrained("bin + x <= 1|end <= 2"), "min 1*x[0,] *bin[0,] *end[0,] c1:1*bin1*x[,1] c2:1*end[,2]", ""},
	{"negative upper bound", constrained("bounds|x <= -1"), "min 1*x[0,-1]", "keeps its lower bound"},
	{"bound given twice", constrained("bounds|x <= 1|x <= 2"), "min 1*x[0,2]", "the later one"},
	{"free, then bounded", constrained("bounds|x Free|x <= -1"), "min 1*x[,-1]", ""},
	{"huge bounds", constrained("bounds|-1e30 <= x <= 1e+100"), "min 1*x[,]", "no bound"},
	{"huge right-hand side", constrained("c: x <= 1e20"), "min 1*x[0,] c:1*x[,100000000000000000000]", "as written"},
	{"unmatched parentheses", constrained("c: + M1( - M1) <= 1"), "min 1*x[0,] *M1([0,] *M1)[0,] c:1*M1(-1*M1)[,1]", ""},
	{"parentheses do not group", constrained("c: 2 (x+y) <= 1"), "min 1*x[0,] *(x[0,] *y)[0,] c:2*(x1*y)[,1]", `"(x" is read as the name`},
	{"a slash in a name", constrained("c: x/2 <= 1"), "min 1*x[0,] *x/2[0,] c:1*x/2[,1]", "name of one variable"},
}

var refusedLP = map[string]string{
	"f.lp:1: there is no model":                            `\ nothing`,
	"f.lp:2: expected Minimize or Maximize":                `\ a comment|obj: x`,
	"f.lp:1: this is the LP format of lp_solve":            "max: 3x + 2y;|c1: x + y <= 4;",
	"f.lp:4: the file ends without End":                    "min|x|st|c: x >= 1|",
	"f.lp:3: the file ends without End":                    "min|x|generals",
	"f.lp:6: expected nothing after End":                   constrained("") + "|min",
	"f.lp:4: a second objective":                           constrained("max|y"),
	`f.lp:2: expected +, - or a section`:                   "min|x y|end",
	`f.lp:4: expected <=, >= or =, found "y"`:              constrained("c: x y <= 1"),
	`f.lp:5: expected <=, >= or =, found "d:"`:             constrained("c: x|d: x <= 1"),
	`f.lp:4: expected a number, as variables`:              constrained("c: x <= y"),
	`a right-hand side is one number, found "y"`:           constrained("c: x <= 2 y| + z <= 1"),
	`a right-hand side is one number, found "+"`:           constrained("c: x <= 2 + 1"),
	`does not start with a digit, found "1,5"`:             constrained("c: x <= 1,5"),
	`does not start with a digit, found "0_y"`:             constrained("c: x + 0_y <= 1"),
	`f.lp:4: expected a variable, found "<="`:              constrained("c: x + <= 1"),
	`expected a variable, found "nan"`:                     constrained("c: x + nan <= 1"),
	`f.lp:4: "1/0" has a zero denominator`:                 constrained("c: 1/0 x <= 1"),
	"f.lp:4: two relations must point the same way":        constrained("c: 1 <= x >= 0"),
	"f.lp:4: no finite value":                              constrained("c: x = inf"),
	"f.lp:5: no finite value":                              constrained("bounds|x <= -inf"),
	`f.lp:5: expected a variable, found "2"`:               constrained("bounds|2 x <= 1"),
	"f.lp:4: the model has integer variables (section Gen": constrained("Generals| x"),
	"integer variables (section Binaries)":                 "min|bin + x|Binaries|bin|End",
	"semi-continuous variables":                            constrained("Semi-Continuous| x"),
	"special ordered sets (SOS) (section SOS)":             constrained("SOS| s: S1:: x:1"),
	"special ordered sets (SOS) (a constraint":             constrained("s: S1:: x:1"),
	"lazy constraints":                                     constrained("Lazy Constraints| c: x <= 1"),
	"general constraints":                                  constrained("General Constraints| g: x = MAX ( y , z )"),
	"indicator constraints":                                constrained("c: b = 1 -> x <= 1"),
	"several objectives":                                   "Minimize multi-objectives| a: Priority=1| x|End",
	"f.lp:2: the model has a quadratic objective":          "min|x + [ x ^ 2 ] / 2|end",
	"quadratic constraints (terms":                         constrained("c: [ x * y ] <= 1"),
	"quadratic constraints (a power":                       constrained("c: x^2 <= 1"),
	"number past the size limit":                           constrained("c: 1e999999 x <= 1"),
	"at most 255 bytes in a name":                          constrained(strings.Repeat("y", 256) + " <= 1"),
	"at most 200000 rows":                                  constrained(strings.Repeat("<1|", maxRows+1)),
}

func TestLP(t *testing.T) {
	testAccepted(t, "f", acceptedLP)
	testRefused(t, "f.lp", refusedLP)
}

func TestLPNamesComeFromComments(t *testing.T) {
	for text, want := range map[string]string{fromGurobi: "ship", fromPuLP: "my_model", fromGlpsol: "T", fromHiGHS: ""} {
		model, err := Parse(t.Context(), "f", text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if model.Name != want {
			t.Errorf("the name is %q, want %q", model.Name, want)
		}
	}
}

func TestLPTakesNoLayout(t *testing.T) {
	if _, err := Parse(t.Context(), "f", fromJuMP, Options{MPS: Free}); err == nil || !strings.Contains(err.Error(), "no effect") {
		t.Errorf("the error is %v", err)
	}
}

func TestLikeTermsCannotGrowWithoutBound(t *testing.T) {
	var terms strings.Builder
	for k := range 20 {
		fmt.Fprintf(&terms, " + 1/1%09000d x", 2*k+1)
	}
	testRefused(t, "f.lp", map[string]string{"bits in a sum of like terms": constrained(terms.String() + " <= 1")})
}

func TestDenominatorsCannotGrowWithoutBound(t *testing.T) {
	var terms strings.Builder
	for j := range 20_000 {
		fmt.Fprintf(&terms, " + 1/1%015d x%d", j, j)
	}
	testRefused(t, "f.lp", map[string]string{"over one denominator": constrained(terms.String() + " <= 1")})
}

func FuzzLP(f *testing.F) { fuzz(f, "f.lp", acceptedLP) }
