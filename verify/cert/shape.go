package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// An atomSet is a parsed [Shape]: a finite set of atoms that is not empty.
type atomSet interface {
	fmt.Stringer
	coordinates() int

	// count returns the number of distinct atoms, or manyAtoms if it is no less.
	count() int64

	// has reports whether x, which has the right length, is an atom.
	has(x vector) bool

	// lowest returns the least value of ⟨cost,·⟩ on the atoms.
	lowest(cost vector) *big.Rat

	// diameterSquared returns an upper bound on the squared Euclidean diameter.
	diameterSquared(ctx context.Context, jobs int) (*big.Rat, error)
}

const (
	// manyAtoms is more than any list holds. Its square fits an int64.
	manyAtoms = 1 << 31

	// maxCoordinates bounds a shape whose text can be far shorter than one of its atoms.
	maxCoordinates = 100_000
)

var errTooManyCoordinates = fmt.Errorf("%w of %d coordinates for a shape", ErrTooLarge, maxCoordinates)

// parseAtoms returns the atoms that a certificate lists or describes.
func parseAtoms(c *Certificate) (atomSet, error) {
	if c.Shape != nil {
		return parseWholeShape(c.Shape)
	}
	return parseList(c.Atoms)
}

// parseWholeShape is parseShape with a limit on what moving a point costs: every
// coordinate takes on the digits of the scales and offsets above it.
func parseWholeShape(s *Shape) (atomSet, error) {
	const mostDigits = 1 << 26
	set, err := parseShape(s)
	if err == nil && movedDigits(s) > mostDigits/set.coordinates() {
		return nil, fmt.Errorf("%w of %d for the coordinates times the digits of their scales and offsets", ErrTooLarge, mostDigits)
	}
	return set, err
}

// movedDigits returns the most digits that moves add to one coordinate.
func movedDigits(s *Shape) int {
	inner := 0
	if s.Original != nil {
		inner = movedDigits(s.Original)
	}
	for i := range s.Factors {
		inner = max(inner, movedDigits(&s.Factors[i]))
	}
	offset := 0
	for _, text := range s.Offset {
		offset = max(offset, len(text))
	}
	return inner + len(s.Scale) + offset
}

// parseShape is condition Shape1: the type is known, and has only its own keys. Each
// type's parser checks its premises.
func parseShape(s *Shape) (atomSet, error) {
	if s == nil {
		return nil, reject("Shape1", "a shape is missing")
	}
	if stray := strayKey(s.Type, []ownedKey{
		{"atoms", s.Atoms != nil, []string{"list"}},
		{"lower or upper", s.Lower != nil || s.Upper != nil, []string{"box"}},
		{"radii", s.Radii != nil, []string{"l1_ball"}},
		{"legs", s.Legs != nil, []string{"corner"}},
		{"of or signs", s.Of != nil || s.Signs, []string{"permutations"}},
		{"order", s.Order != 0, []string{"birkhoff"}},
		{"edges, source or sink", s.Edges != nil || s.Source != 0 || s.Sink != 0, []string{"paths"}},
		{"factors, repeat or axes", s.Factors != nil || s.Repeat != 0 || s.Axes != nil, []string{"product"}},
		{"original, scale or offset", s.Original != nil || s.Scale != "" || s.Offset != nil, []string{"moved"}},
	}); stray != "" {
		return nil, reject("Shape1", "%s has no place in a shape of type %.40q", stray, s.Type)
	}
	switch s.Type {
	case "list":
		return parseList(s.Atoms)
	case "box":
		return parseBox(s)
	case "l1_ball":
		return parseBall(s)
	case "corner":
		return parseCorner(s)
	case "permutations":
		return parsePermutations(s)
	case "birkhoff":
		return parseBirkhoff(s)
	case "paths":
		return parsePaths(s)
	case "product":
		return parseProduct(s)
	case "moved":
		return parseMoved(s)
	}
	return nil, reject("Shape1", "the type %.40q is unknown", s.Type)
}

// An ownedKey is a key that only some types of shape, or some rules, may have.
type ownedKey struct {
	name    string
	present bool
	owners  []string
}

// strayKey names the first key that is present and not the owner's, if there is one.
func strayKey(owner string, keys []ownedKey) string {
	for _, key := range keys {
		if key.present && !slices.Contains(key.owners, owner) {
			return key.name
		}
	}
	return ""
}

// parseEntries reads a vector of any length but 0.
func parseEntries(name string, texts []string) (vector, error) {
	if len(texts) == 0 {
		return nil, reject("G2", "%s is empty", name)
	}
	return parseVector(name, texts, len(texts))
}

func isZeroNumber(x *big.Rat) bool { return x.Sign() == 0 }

func squareOf(x *big.Rat) *big.Rat { return new(big.Rat).Mul(x, x) }

// sumInPairs adds many fractions. Halving keeps the operands of one length, where a
// running sum would reduce a long fraction for each term.
func sumInPairs(terms vector) *big.Rat {
	switch len(terms) {
	case 0:
		return new(big.Rat)
	case 1:
		return terms[0]
	}
	half := len(terms) / 2
	return new(big.Rat).Add(sumInPairs(terms[:half]), sumInPairs(terms[half:]))
}

// sumOfInverseSquares returns Σ 1/x² over the entries that are not 0.
func sumOfInverseSquares(v vector) *big.Rat {
	var terms vector
	for _, x := range v {
		if x.Sign() != 0 {
			terms = append(terms, new(big.Rat).Inv(squareOf(x)))
		}
	}
	return sumInPairs(terms)
}

// onlyNonzero returns the place of the one entry that is not 0, or −1.
func onlyNonzero(x vector) int {
	place := -1
	for i, entry := range x {
		if entry.Sign() != 0 {
			if place >= 0 {
				return -1
			}
			place = i
		}
	}
	return place
}
