package rule

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// A solvedProduct is a product with the outcome of each factor.
type solvedProduct struct {
	*shape.Product
	parts []*Outcome
}

// solveProduct adds 1/Φ², the dimension and the squared diameter over the factors. The
// face is the product of theirs.
func (s *Solver) solveProduct(ctx context.Context, product *shape.Product) (*Outcome, error) {
	p := solvedProduct{Product: product}
	solved := make(map[shape.Shape]*Outcome) // a repeated factor is solved once
	for i, factor := range product.Factors() {
		if solved[factor] == nil {
			part, err := s.Solve(ctx, factor)
			if err != nil {
				return nil, fmt.Errorf("factor %d: %w", i+1, err)
			}
			solved[factor] = part
		}
		p.parts = append(p.parts, solved[factor])
	}
	outcome := &Outcome{
		Lower:    p.combine(func(part *Outcome) *big.Rat { return part.Lower }),
		Upper:    p.combine(func(part *Outcome) *big.Rat { return part.Upper }),
		Diameter: p.diameter(),
		Method:   "the rule for a product",
		Face:     p.describeFace(),
		Locate:   p.locate,
		Proof:    p.proof,
	}
	for _, part := range p.parts {
		outcome.Dimension += part.Dimension
	}
	outcome.Points = func() (near, far rational.Vector) { return p.points(outcome.Upper) }
	return outcome, nil
}

// combine returns 1/Σ(1/bound) over the factors that have more than one atom.
func (p solvedProduct) combine(bound func(*Outcome) *big.Rat) *big.Rat {
	var inverses rational.Vector
	for _, part := range p.parts {
		if part.isSingle() {
			continue
		}
		if bound(part).Sign() == 0 {
			return new(big.Rat)
		}
		inverses = append(inverses, new(big.Rat).Inv(bound(part)))
	}
	if inverses == nil {
		return nil
	}
	return new(big.Rat).Inv(sum(inverses))
}

func (p solvedProduct) diameter() Diameter {
	var squares rational.Vector
	isBound := false
	for _, part := range p.parts {
		if part.Diameter.Squared == nil {
			return Diameter{}
		}
		squares = append(squares, part.Diameter.Squared)
		isBound = isBound || part.Diameter.IsBound
	}
	return Diameter{Squared: sum(squares), IsBound: isBound}
}

// points mixes the points that are far in one factor and near in the others. The
// weights upper/upperᵢ add up to 1, and give the squared distance upper.
func (p solvedProduct) points(upper *big.Rat) (near, far rational.Vector) {
	near = make(rational.Vector, p.Coordinates())
	far = make(rational.Vector, p.Coordinates())
	for i, part := range p.parts {
		ownNear, ownFar := part.Points()
		if !part.isSingle() {
			step := ownFar.Sub(ownNear).Scale(over(upper, part.Upper))
			ownFar = ownNear.Add(step)
		}
		for k, place := range p.Axes()[i] {
			near[place] = ownNear[k]
			far[place] = ownFar[k]
		}
	}
	return near, far
}

func (p solvedProduct) locate(atom rational.Vector) Location {
	location := Location{OnFace: true}
	for i, part := range p.parts {
		own := part.Locate(entriesAt(atom, p.Axes()[i]))
		location.OnFace = location.OnFace && own.OnFace
		location.NonVertex = location.NonVertex || own.NonVertex
	}
	return location
}

func entriesAt(v rational.Vector, places []int) rational.Vector {
	entries := make(rational.Vector, len(places))
	for k, place := range places {
		entries[k] = v[place]
	}
	return entries
}

// describeFace gives a line to the factors whose faces read alike.
func (p solvedProduct) describeFace() []string {
	const mostLines = 8
	var texts []string
	factorsWith := make(map[string][]int)
	for i, part := range p.parts {
		text := strings.Join(part.Face[:min(len(part.Face), 2)], "; ")
		if len(part.Face) > 2 {
			text += "; …"
		}
		if factorsWith[text] == nil {
			texts = append(texts, text)
		}
		factorsWith[text] = append(factorsWith[text], i)
	}
	var lines []string
	for _, text := range texts[:min(len(texts), mostLines)] {
		lines = append(lines, p.name(factorsWith[text])+": "+text)
	}
	if len(texts) > mostLines {
		lines = append(lines, fmt.Sprintf("and %d more kinds of face in the other factors", len(texts)-mostLines))
	}
	return lines
}

// name names factors by their coordinates, since a user whose atoms were recognised as
// a product has not numbered them.
func (p solvedProduct) name(factors []int) string {
	var places []int
	for _, i := range factors {
		for _, place := range p.Axes()[i] {
			places = append(places, place+1)
		}
	}
	slices.Sort(places)
	if len(factors) == 1 {
		return "in the factor on coordinates " + ranges(places)
	}
	return fmt.Sprintf("in each of the %d factors on coordinates %s", len(factors), ranges(places))
}

func (p solvedProduct) proof(ctx context.Context) (cert.RuleProof, error) {
	proof := cert.RuleProof{Name: "product"}
	for _, part := range p.parts[:period(p.Factors())] {
		own, err := part.Proof(ctx)
		if err != nil {
			return cert.RuleProof{}, err
		}
		proof.Parts = append(proof.Parts, own)
	}
	return proof, nil
}

// period returns the length of the shortest list of which the factors are repeats.
func period(factors []shape.Shape) int {
	n := len(factors)
	for length := 1; length < n; length++ {
		if n%length == 0 && slices.Equal(factors[length:], factors[:n-length]) {
			return length
		}
	}
	return n
}
