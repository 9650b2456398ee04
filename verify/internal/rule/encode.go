package rule

import (
	"errors"
	"fmt"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

// Encode writes a shape as a certificate states it. A shape of a type that the checker
// does not know is listed, if it can be.
func Encode(s shape.Shape) (*cert.Shape, error) {
	switch s := s.(type) {
	case *shape.Box:
		return &cert.Shape{Type: "box", Lower: s.Lower().Strings(), Upper: s.Upper().Strings()}, nil
	case *shape.L1Ball:
		return &cert.Shape{Type: "l1_ball", Radii: s.Radii().Strings()}, nil
	case *shape.Corner:
		return &cert.Shape{Type: "corner", Legs: s.Legs().Strings()}, nil
	case *shape.Permutations:
		return &cert.Shape{Type: "permutations", Of: s.Descending().Strings(), Signs: s.Signs()}, nil
	case *shape.Birkhoff:
		return &cert.Shape{Type: "birkhoff", Order: s.Order()}, nil
	case *shape.Paths:
		edges, source, sink := s.Graph()
		encoded := &cert.Shape{Type: "paths", Source: source + 1, Sink: sink + 1}
		for _, e := range edges {
			encoded.Edges = append(encoded.Edges, []int{e.From + 1, e.To + 1})
		}
		return encoded, nil
	case *shape.Product:
		return encodeProduct(s)
	case *shape.Moved:
		original, err := Encode(s.Original())
		encoded := &cert.Shape{Type: "moved", Original: original, Scale: s.Scale().RatString()}
		if s.Offset() != nil {
			encoded.Offset = s.Offset().Strings()
		}
		return encoded, err
	}
	list, err := asList(s)
	if err != nil {
		return nil, err
	}
	return &cert.Shape{Type: "list", Atoms: list.Rows().Strings()}, nil
}

func encodeProduct(p *shape.Product) (*cert.Shape, error) {
	encoded := &cert.Shape{Type: "product"}
	listed := period(p.Factors())
	for _, factor := range p.Factors()[:listed] {
		own, err := Encode(factor)
		if err != nil {
			return nil, err
		}
		encoded.Factors = append(encoded.Factors, *own)
	}
	if listed < len(p.Factors()) {
		encoded.Repeat = len(p.Factors()) / listed
	}
	if places := slices.Concat(p.Axes()...); !slices.IsSorted(places) {
		for _, place := range places {
			encoded.Axes = append(encoded.Axes, place+1)
		}
	}
	return encoded, nil
}

// Decode is the inverse of [Encode], up to the order of the atoms. It accepts more than
// the checker does, and means the same by whatever both accept.
func Decode(s *cert.Shape) (shape.Shape, error) {
	if s == nil {
		return nil, errors.New("a shape is missing")
	}
	var numbers numberReader
	switch s.Type {
	case "list":
		atoms := make(rational.Matrix, len(s.Atoms))
		for i, row := range s.Atoms {
			atoms[i] = numbers.read(row)
		}
		return numbers.result(shape.NewList(atoms))
	case "box":
		return numbers.result(shape.NewBox(numbers.read(s.Lower), numbers.read(s.Upper)))
	case "l1_ball":
		return numbers.result(shape.NewL1Ball(numbers.read(s.Radii)))
	case "corner":
		return numbers.result(shape.NewCorner(numbers.read(s.Legs)))
	case "permutations":
		return numbers.result(shape.NewPermutations(numbers.read(s.Of), s.Signs))
	case "birkhoff":
		return numbers.result(shape.NewBirkhoff(s.Order))
	case "paths":
		return decodePaths(s)
	case "product":
		return decodeProduct(s)
	case "moved":
		original, err := Decode(s.Original)
		scale := numbers.read([]string{s.Scale})
		if err := errors.Join(err, numbers.err); err != nil {
			return nil, err
		}
		return numbers.result(shape.NewMoved(original, scale[0], numbers.read(s.Offset)))
	}
	return nil, fmt.Errorf("the type %.40q is unknown", s.Type)
}

// A numberReader keeps its first error until a shape has been made.
type numberReader struct {
	err error
}

func (r *numberReader) read(texts []string) rational.Vector {
	if len(texts) == 0 || r.err != nil {
		return nil
	}
	var v rational.Vector
	v, r.err = rational.ParseVector(texts...)
	return v
}

func (r *numberReader) result(s shape.Shape, err error) (shape.Shape, error) {
	if r.err != nil {
		err = r.err
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func decodePaths(s *cert.Shape) (shape.Shape, error) {
	var edges []shape.Edge[int]
	for i, ends := range s.Edges {
		if len(ends) != 2 {
			return nil, fmt.Errorf("edge %d is not a pair of nodes", i+1)
		}
		edges = append(edges, shape.Edge[int]{From: ends[0], To: ends[1]})
	}
	return new(numberReader).result(shape.NewPaths(edges, s.Source, s.Sink))
}

func decodeProduct(s *cert.Shape) (shape.Shape, error) {
	repeat := max(s.Repeat, 1)
	var factors []shape.Shape
	coordinates := 0
	for i := range s.Factors {
		factor, err := Decode(&s.Factors[i])
		if err != nil {
			return nil, err
		}
		factors = append(factors, factor)
		coordinates += factor.Coordinates()
		if coordinates > shape.MaxCoordinates/repeat {
			return nil, fmt.Errorf("a product is past the limit of %d coordinates", shape.MaxCoordinates)
		}
	}
	if len(factors) == 0 || len(s.Axes) != 0 && len(s.Axes) != coordinates*repeat {
		return nil, errors.New("a product has no factors, or not one axis for each coordinate")
	}
	factors = slices.Repeat(factors, repeat)
	if len(s.Axes) == 0 {
		return new(numberReader).result(shape.NewProduct(factors...))
	}
	rest := s.Axes
	axes := make([][]int, len(factors))
	for i, factor := range factors {
		for _, place := range rest[:factor.Coordinates()] {
			axes[i] = append(axes[i], place-1)
		}
		rest = rest[factor.Coordinates():]
	}
	return new(numberReader).result(shape.NewProductOn(factors, axes))
}
