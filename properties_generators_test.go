package polycond_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"example.com/polycond/rational"
)

// A sample is a polytope, with a seed for whatever else a property draws. It
// holds integers, since those shrink to something readable.
type sample struct {
	rows [][]int64
	seed uint64
}

func (s sample) String() string { return fmt.Sprintf("atoms %v, seed %d", s.rows, s.seed) }

func (s sample) atoms() rational.Matrix { return rational.FromInts(s.rows) }

// random starts the same stream on every call, so a failure repeats while it shrinks.
func (s sample) random() *rand.Rand { return rand.New(rand.NewPCG(s.seed, 0)) }

func (s sample) hasTwoDistinctAtoms() bool {
	return slices.ContainsFunc(s.rows, func(row []int64) bool { return !slices.Equal(row, s.rows[0]) })
}

// forSamples tests a property on count samples. The property returns nil when it
// holds. POLYCOND_PROPERTY_SCALE multiplies the count, and POLYCOND_PROPERTY_SEED
// picks other samples.
func forSamples(t *testing.T, count int, samples gopter.Gen, property func(sample) error) {
	t.Helper()
	t.Parallel()
	parameters := gopter.DefaultTestParametersWithSeed(int64(environmentNumber(t, "POLYCOND_PROPERTY_SEED")))
	parameters.MinSuccessfulTests = count * environmentNumber(t, "POLYCOND_PROPERTY_SCALE")
	result := prop.ForAll(func(s sample) (failure string) {
		defer func() { // gopter would catch the panic too, but not shrink it
			if cause := recover(); cause != nil {
				failure = fmt.Sprint("panic: ", cause)
			}
		}()
		if err := property(s); err != nil {
			return err.Error()
		}
		return ""
	}, samples).Check(parameters)
	if !result.Passed() {
		for _, arg := range result.Args {
			t.Errorf("after %d samples and %d shrinks: %v", result.Succeeded, arg.Shrinks, arg.Arg)
		}
		t.Fatal(result.Status, result.Labels)
	}
}

func environmentNumber(t *testing.T, name string) int {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return 1
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		t.Fatalf("%s is %q, expected a positive whole number", name, text)
	}
	return n
}

// polytopes generates samples of dimension at most maxDimension, with at most
// maxAtoms atoms, of which two differ. Many are degenerate, have repeated atoms or
// atoms that are not vertices, or lie in a larger space.
func polytopes(maxDimension, maxAtoms int) gopter.Gen {
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		s := sample{seed: parameters.NextUint64() % 1e6}
		random := rand.New(rand.NewPCG(parameters.NextUint64(), 0))
		for !s.hasTwoDistinctAtoms() {
			dimension := 1 + max(random.IntN(maxDimension), random.IntN(maxDimension))
			s.rows = randomRows(random, dimension, 2+max(random.IntN(maxAtoms-1), random.IntN(maxAtoms-1)))
		}
		result := gopter.NewGenResult(s, shrinkSample)
		result.Sieve = func(value any) bool { return value.(sample).hasTwoDistinctAtoms() }
		return result
	}
}

func randomRows(random *rand.Rand, dimension, count int) (rows [][]int64) {
	// Small grids put many atoms on each face. The step leaves room for midpoints.
	grid, step := []int64{2, 3, 9, 40}[random.IntN(4)], 1+random.Int64N(2)
	for len(rows) < count {
		row := make([]int64, dimension)
		for j := range row {
			row[j] = step * (random.Int64N(grid) - grid/2)
		}
		if len(rows) > dimension && step == 2 && random.IntN(2) == 0 {
			a, b := rows[random.IntN(len(rows))], rows[random.IntN(len(rows))]
			for j := range row {
				row[j] = (a[j] + b[j]) / 2
			}
		}
		rows = append(rows, row)
	}
	if random.IntN(3) == 0 { // tilt it into one more dimension
		first, last := random.Int64N(5)-2, random.Int64N(5)-2
		for i, row := range rows {
			rows[i] = append(row, first*row[0]+last*row[dimension-1]+1)
		}
	}
	random.Shuffle(len(rows), func(i, k int) { rows[i], rows[k] = rows[k], rows[i] })
	return rows
}

// shrinkSample drops an atom, drops a coordinate, or moves one entry towards zero.
func shrinkSample(value any) gopter.Shrink {
	s := value.(sample)
	var smaller []sample
	try := func(change func(rows [][]int64) [][]int64) {
		rows := make([][]int64, len(s.rows))
		for i := range rows {
			rows[i] = slices.Clone(s.rows[i])
		}
		smaller = append(smaller, sample{change(rows), s.seed})
	}
	for i := range s.rows {
		try(func(rows [][]int64) [][]int64 { return slices.Delete(rows, i, i+1) })
	}
	for j := range s.rows[0] {
		try(func(rows [][]int64) [][]int64 {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], j, j+1)
			}
			return rows
		})
	}
	for i, row := range s.rows {
		for j, x := range row {
			if x != 0 {
				try(func(rows [][]int64) [][]int64 { rows[i][j] /= 2; return rows })
				try(func(rows [][]int64) [][]int64 { rows[i][j] -= max(-1, min(x, 1)); return rows })
			}
		}
	}
	return func() (next any, ok bool) {
		if len(smaller) == 0 {
			return nil, false
		}
		next, smaller = smaller[0], smaller[1:]
		return next, true
	}
}

// randomVector has n integer entries from −size to size.
func randomVector(random *rand.Rand, n int, size int64) rational.Vector {
	v := rational.Zeros(n)
	for _, x := range v {
		x.SetInt64(random.Int64N(2*size+1) - size)
	}
	return v
}

// randomWeights is a point of the simplex, often with a small support.
func randomWeights(random *rand.Rand, n int) rational.Vector {
	counts, total := make([]int64, n), int64(0)
	for range 1 + random.IntN(1+random.IntN(2*n)) {
		count := 1 + random.Int64N(4)
		counts[random.IntN(n)] += count
		total += count
	}
	return rational.Ints(counts...).Scale(big.NewRat(1, total))
}

// randomPair returns weights x and z with A(x−z) ≠ 0.
func randomPair(random *rand.Rand, atoms rational.Matrix) (x, z rational.Vector) {
	for {
		x, z = randomWeights(random, len(atoms)), randomWeights(random, len(atoms))
		if !atoms.Combine(x.Sub(z)).IsZero() {
			return x, z
		}
	}
}

// must panics on an error, which forSamples reports as a failure.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantEqual(what string, got, want *big.Rat) error {
	if got.Cmp(want) != 0 {
		return fmt.Errorf("%s: %s ≠ %s", what, got.RatString(), want.RatString())
	}
	return nil
}

func wantAtMost(what string, smaller, larger *big.Rat) error {
	if smaller.Cmp(larger) > 0 {
		return fmt.Errorf("%s: %s > %s", what, smaller.RatString(), larger.RatString())
	}
	return nil
}
