package verify_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func ExamplePhi() {
	ctx := context.Background()
	square := rational.FromInts([][]int64{{0, 0}, {0, 1}, {1, 0}, {1, 1}})
	result, err := verify.Phi(ctx, square, verify.Options{})
	if err != nil {
		panic(err)
	}
	claim, err := cert.Check(ctx, result.Certificate(), cert.Options{})
	fmt.Println(result.Squared, result.Face, result.Near, result.Far)
	fmt.Println(claim.Statement, err)
	// Output:
	// 1/2 [0] (0, 0) (1/2, 1/2)
	// Φ² = 1/2 for 4 atoms in R^2 <nil>
}

func encoded(t testing.TB, c *cert.Certificate) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := c.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// requireCertified checks a result's certificate, by way of its text.
func requireCertified(t testing.TB, result *verify.Result) {
	t.Helper()
	c, err := cert.Read(bytes.NewReader(encoded(t, result.Certificate())))
	if err == nil {
		_, err = cert.Check(context.Background(), c, cert.Options{})
	}
	if err != nil {
		t.Fatalf("atoms %v, metric %v, point %v: %v", result.Atoms, result.Metric, result.Point, err)
	}
	if d := result.Far.Sub(result.Near); result.Metric.Form(d, d).Cmp(result.UpperSquared) != 0 {
		t.Fatalf("the points %v and %v are not at the reported distance", result.Near, result.Far)
	}
}

func certifiedPhi(t testing.TB, atoms rational.Matrix, options verify.Options) *verify.Result {
	t.Helper()
	result, err := verify.Phi(t.Context(), atoms, options)
	if err != nil {
		t.Fatalf("atoms %v: %v", atoms, err)
	}
	requireCertified(t, result)
	return result
}

func atomsOf(t testing.TB, source string) rational.Matrix {
	t.Helper()
	if !family.IsSpec(source) {
		source = "../bench/polytopes/" + source
	}
	data, err := atomfile.Atoms(t.Context(), source, atomfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data.Rows
}

// rounds scales a property test by POLYCOND_PROPERTY_SCALE.
func rounds(usual int) int {
	factor := 1
	_, _ = fmt.Sscan(os.Getenv("POLYCOND_PROPERTY_SCALE"), &factor) // unset leaves 1
	return usual * factor
}

func TestPhiCases(t *testing.T) {
	text, err := os.ReadFile("../testdata/cases/phi.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name       string
		PhiSquared string `json:"phi_squared"`
		Atoms      [][]string
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		atoms, err := rational.ParseMatrix(c.Atoms)
		if err != nil {
			t.Fatal(err)
		}
		for _, plain := range []bool{false, true} {
			expectSquare(t, c.Name, certifiedPhi(t, atoms, verify.Options{NoSymmetry: plain}).Squared, c.PhiSquared)
		}
	}
}

// The large groups are left to the benchmarks, which check their values too.
func TestBenchmarkPolytopes(t *testing.T) {
	table, err := os.ReadFile("../bench/polytopes/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		if row := strings.Split(line, "\t"); row[1] != "large" && row[1] != "hard-to-check" && row[0] != "sphere-4-3000.txt" {
			expectSquare(t, row[0], certifiedPhi(t, atomsOf(t, row[0]), verify.Options{}).Squared, row[3])
		}
	}
}

func TestSymmetryReachesLargeFamilies(t *testing.T) {
	for spec, want := range map[string]string{"simplex:40": "1/10", "cube:9": "1/9", "cross:11": "1/10", "hypersimplex:10,5": "1/8"} {
		expectSquare(t, spec, certifiedPhi(t, atomsOf(t, spec), verify.Options{}).Squared, want)
	}
}

func TestFastPathEqualsPlainRationals(t *testing.T) {
	for seed, distortion := range reference.Distortions() {
		t.Run(distortion.Name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(seed), 1))
			for range rounds(12) {
				atoms := reference.Grid(r, 3+r.IntN(4), 1+r.IntN(3), 3)
				distortion.Apply(r, atoms)
				if want := reference.Phi(atoms, nil); want != nil {
					got := certifiedPhi(t, atoms, verify.Options{NoSymmetry: r.IntN(2) == 0})
					expectSquare(t, fmt.Sprint(atoms), got.Squared, want.RatString())
				}
			}
		})
	}
}

// Past the reach of the reference, solve every face exactly, with no screen.
func TestScreenDismissesNoMinimiser(t *testing.T) {
	t.Run("needles", func(t *testing.T) {
		r := rand.New(rand.NewPCG(6, 6))
		for range rounds(60) {
			atoms := needle(r)
			expectSquare(t, fmt.Sprint(atoms), certifiedPhi(t, atoms, verify.Options{Walk: true}).Squared, unscreened(t, atoms).RatString())
		}
	})
	for seed, distortion := range reference.Distortions() {
		t.Run(distortion.Name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(seed), 2))
			for range rounds(2) {
				atoms := reference.Grid(r, 9+r.IntN(5), 3+r.IntN(2), 2+r.Int64N(4))
				distortion.Apply(r, atoms)
				expectSquare(t, fmt.Sprint(atoms), certifiedPhi(t, atoms, verify.Options{}).Squared, unscreened(t, atoms).RatString())
			}
		})
	}
}

// needle returns a long, thin polytope that is turned off the axes. The long normals of its facets
// cancel in the screen's sums, and its faces tie to 25 digits. A screen that made no allowance for
// rounding would dismiss the minimiser of about one in ten.
func needle(r *rand.Rand) rational.Matrix {
	shapes := [][][]int64{
		{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}},
		{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}},
	}
	atoms := rational.FromInts(shapes[r.IntN(len(shapes))])
	length := reference.Power(10, 4+r.IntN(8))
	mirror := reference.Grid(r, 1, atoms.Columns(), 9)[0]
	mirror[0].SetInt64(10)
	for i, atom := range atoms {
		atom[0].Mul(atom[0], length)
		atom[1].Add(atom[1], new(big.Rat).Mul(reference.Power(10, -25), big.NewRat(r.Int64N(100), 1)))
		along := new(big.Rat).Quo(atom.Dot(mirror), mirror.Dot(mirror))
		atoms[i] = atom.Sub(mirror.Scale(along.Add(along, along)))
	}
	return atoms
}

func unscreened(t *testing.T, atoms rational.Matrix) (least *big.Rat) {
	polytope, err := faces.New(t.Context(), atoms)
	if err != nil {
		t.Fatal(err)
	}
	for face := range polytope.Faces() {
		problem := exactlp.NearestProblem{From: atoms.Rows(face.Atoms)}
		for i, atom := range atoms {
			if !slices.Contains(face.Atoms, i) {
				problem.To = append(problem.To, atom)
			}
		}
		pair, err := exactlp.Nearest(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		if least == nil || pair.Value.Cmp(least) < 0 {
			least = pair.Value
		}
	}
	return least
}

func TestMetricsAndPointsEqualPlainRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for round := range rounds(150) {
		atoms := reference.Grid(r, 3+r.IntN(4), 2+r.IntN(2), 3)
		var options verify.Options
		if round%3 != 0 {
			root := reference.Grid(r, 1+r.IntN(4), atoms.Columns(), 3) // with few rows, the metric is singular
			options.Metric = root.Transpose().Mul(root).Scale(big.NewRat(1, 1+r.Int64N(3)))
		}
		support := reference.Set(1<<len(atoms) - 1)
		if round%3 != 1 {
			weights := rational.Zeros(len(atoms))
			support = 0
			for _, share := range []*big.Rat{big.NewRat(2, 3), big.NewRat(999_999, 3_000_000), big.NewRat(1, 3_000_000)} {
				i := r.IntN(3)
				weights[i].Add(weights[i], share)
				support |= 1 << i
			}
			options.Point = atoms.Combine(weights)
		}
		if want := reference.Local(atoms, options.Metric, support); want != nil {
			expectSquare(t, fmt.Sprint(atoms, options), certifiedPhi(t, atoms, options).Squared, want.RatString())
		}
	}
}

// In float64 this metric has rank 1, and the estimate of a nearest pair never settles.
func TestNearlySingularMetricDoesNotStall(t *testing.T) {
	atoms := rational.FromInts([][]int64{
		{2, 2, 1}, {-2, 2, -1}, {1, 2, -2}, {-1, -2, 2}, {-2, -2, 1}, {-2, 1, -2}, {2, -1, -2}, {-2, 2, 1},
		{-2, 0, 0}, {2, 2, -1}, {0, -2, 0}, {-1, 2, -2}, {2, -2, 1}, {0, 0, 2}, {-1, -2, -2}, {2, -1, 2},
		{2, 0, 0}, {-2, -2, -1}, {0, 0, -2}, {-2, -1, -2}, {-2, -1, 2}, {2, 1, -2}, {0, 2, 0}, {-2, 1, 2},
		{1, -2, 2}, {2, 1, 2}, {2, -2, -1}, {1, -2, -2}, {1, 2, 2}, {-1, 2, 2}, {-2, 2, 1},
	})
	root := rational.Matrix{rational.Ints(2, 2, 0), rational.Ints(1, 2, 2).Scale(reference.Power(10, -20))}
	options := verify.Options{Metric: root.Transpose().Mul(root), Point: rational.Ints(-5, 1, -5).Scale(big.NewRat(1, 3))}
	with := certifiedPhi(t, atoms, options)
	options.NoSymmetry = true
	expectSquare(t, "without symmetry", certifiedPhi(t, atoms, options).Squared, with.Squared.RatString())
}

func TestSymmetryKeepsPhi(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	specs := []string{"cube:4", "cross:4", "simplex:6", "hypersimplex:5,2", "birkhoff:3", "cut:4", "permutahedron:4", "ksparse:3,2"}
	for round := range rounds(6 * len(specs)) {
		atoms := atomsOf(t, specs[round%len(specs)])
		// Reflect in a random hyperplane, shuffle, and often break some of the symmetry.
		mirror := reference.Grid(r, 1, atoms.Columns(), 3)[0]
		mirror[0].SetInt64(1)
		for i, atom := range atoms {
			along := new(big.Rat).Quo(atom.Dot(mirror), mirror.Dot(mirror))
			atoms[i] = atom.Sub(mirror.Scale(along.Add(along, along)))
		}
		r.Shuffle(len(atoms), func(i, j int) { atoms[i], atoms[j] = atoms[j], atoms[i] })
		var options verify.Options
		variation := round / len(specs) % 6
		switch variation {
		case 1:
			atoms[0][0].Add(atoms[0][0], reference.Power(10, -30))
		case 2:
			atoms[0] = atoms[0].Add(atoms[1].Sub(atoms[0]).Scale(reference.Power(10, -30)))
		case 3:
			atoms = atoms[2:]
		case 4:
			atoms = append(atoms, atoms[0], atoms[1].Add(atoms[2]).Scale(big.NewRat(1, 2)))
		case 5:
			options.Point = atoms[1].Add(atoms[2]).Scale(big.NewRat(1, 2))
		}
		with := certifiedPhi(t, atoms, options)
		if variation == 0 && len(with.Certificate().Proof.Generators) == 0 {
			t.Errorf("no symmetry found in %v", atoms)
		}
		options.NoSymmetry = true
		expectSquare(t, fmt.Sprint(atoms), with.Squared, certifiedPhi(t, atoms, options).Squared.RatString())
	}
}

func TestOutputDoesNotDependOnJobs(t *testing.T) {
	for _, source := range []string{"zero-one-9-22.txt", "cut:5", "simplex:11"} {
		for _, plain := range []bool{false, true} {
			var want []byte
			for _, jobs := range []int{1, 2, 7} {
				result, err := verify.Phi(t.Context(), atomsOf(t, source), verify.Options{Jobs: jobs, NoSymmetry: plain})
				if err != nil {
					t.Fatal(err)
				}
				if got := encoded(t, result.Certificate()); want == nil {
					want = got
				} else if !bytes.Equal(got, want) {
					t.Errorf("%s: the certificate changes with %d jobs", source, jobs)
				}
			}
		}
	}
}

func TestDiameterEqualsPlainRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, distortion := range reference.Distortions() {
		atoms := reference.Grid(r, 20, 3, 2)
		distortion.Apply(r, atoms)
		want := new(big.Rat)
		for _, a := range atoms {
			for _, b := range atoms {
				if d := a.Sub(b); d.Dot(d).Cmp(want) > 0 {
					want = d.Dot(d)
				}
			}
		}
		expectSquare(t, distortion.Name, certifiedPhi(t, atoms, verify.Options{}).DiameterSquared, want.RatString())
	}
}

func TestPhiRefusesBadInput(t *testing.T) {
	square := atomsOf(t, "cube:2")
	for want, c := range map[string]struct {
		atoms   rational.Matrix
		options verify.Options
	}{
		"no numbers":                {},
		"row 2 has 1 entries":       {atoms: rational.FromInts([][]int64{{1, 2}, {3}})},
		"no value in entry 1":       {atoms: rational.Matrix{{nil}, {nil}}},
		"fewer than two distinct":   {atoms: rational.FromInts([][]int64{{1}, {1}})},
		"under the metric":          {square, verify.Options{Metric: rational.FromInts([][]int64{{0, 0}, {0, 0}})}},
		"not positive semidefinite": {square, verify.Options{Metric: rational.FromInts([][]int64{{1, 2}, {2, 1}})}},
		"the point has 1 entries":   {square, verify.Options{Point: rational.Ints(0)}},
		"not in the polytope":       {square, verify.Options{Point: rational.Ints(0, 2)}},
	} {
		result, err := verify.Phi(t.Context(), c.atoms, c.options)
		if result != nil || err == nil || errors.Is(err, verify.ErrStopped) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
