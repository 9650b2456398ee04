package signs

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
)

// ErrTies reports that too many choices are too close to the best to be told apart.
var ErrTies = errors.New("too many choices are tied")

// A Search is a branch and bound over the signs.
type Search struct {
	// Tolerance is the relative distance from the best within which a choice is a contender.
	Tolerance float64

	// MostContenders and MostNodes end the search early. The second may be 0, for no limit.
	MostContenders int
	MostNodes      int64

	// Nodes counts the nodes so far. It may be read during the search.
	Nodes atomic.Int64

	// Ceiling is set once Run has succeeded. It bounds (T − u‖Rs‖²)/4, and so yᵀQy, for every y.
	Ceiling *big.Rat

	*Relaxation
	signs      []float64 // in R's order
	contenders []contender
	bestValue  float64 // the greatest sᵀGs/u so far
	room       float64 // a node whose part of ‖Rs‖² is above this holds no contender
	uncounted  int64
}

type contender struct {
	choice []bool
	length float64 // ‖Rs‖²
}

// ErrLongSearch reports that a search has reached its MostNodes.
var ErrLongSearch = errors.New("the search is too long")

// Run returns every y whose bound (T − u‖Rs‖²)/4 is above 1 − Tolerance times the
// greatest yᵀQy, and perhaps a few more. However it ends, Good is the best y so far.
func (s *Search) Run(ctx context.Context) ([][]bool, error) {
	s.signs = make([]float64, len(s.order))
	start := []float64{-1}
	for _, chosen := range s.Good {
		start = append(start, signOf(chosen))
	}
	s.bestValue = math.Inf(-1)
	s.consider(start)
	// The signs s and −s stand for one y, so the first is fixed.
	s.signs[0] = 1
	if err := s.branch(ctx, 1, s.weights[0][0]*s.weights[0][0]); err != nil {
		return nil, err
	}
	var found [][]bool
	shortest := s.room
	for _, c := range s.contenders {
		found = append(found, c.choice)
		shortest = min(shortest, c.length)
	}
	s.Ceiling = new(big.Rat).SetFloat64((s.total - shortest + s.allowance()) / 4)
	s.Ceiling.Mul(s.Ceiling, s.unit)
	return found, nil
}

func signOf(chosen bool) float64 {
	if chosen {
		return 1
	}
	return -1
}

// branch fixes the signs from k on, the more promising value first. The rows before k
// have added length to ‖Rs‖².
func (s *Search) branch(ctx context.Context, k int, length float64) error {
	if k == len(s.signs) {
		return s.reachLeaf(length)
	}
	if err := s.countNode(ctx); err != nil {
		return err
	}
	row := s.weights[k]
	fixed := floats.Dot(row[:k], s.signs[:k])
	first := math.Copysign(1, -fixed)
	for _, sign := range [2]float64{first, -first} {
		entry := fixed + sign*row[k]
		longer := length + entry*entry
		if longer > s.room {
			return nil // the second sign is no better
		}
		s.signs[k] = sign
		if err := s.branch(ctx, k+1, longer); err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) countNode(ctx context.Context) error {
	const batch = 1 << 12
	s.uncounted++
	if s.uncounted < batch {
		return nil
	}
	s.uncounted = 0
	if nodes := s.Nodes.Add(batch); s.MostNodes > 0 && nodes > s.MostNodes {
		return ErrLongSearch
	}
	return ctx.Err()
}

func (s *Search) reachLeaf(length float64) error {
	signs := make([]float64, len(s.signs))
	for k, i := range s.order {
		signs[i] = s.signs[k]
	}
	s.contenders = append(s.contenders, contender{choice: choices(signs), length: length})
	s.consider(signs)
	if len(s.contenders) > s.MostContenders {
		return ErrTies
	}
	return nil
}

// consider improves the signs, which are in G's order, and narrows the search if they
// are the best so far.
func (s *Search) consider(signs []float64) {
	climb(s.gram, signs)
	value := 0.0
	for i, row := range s.gram {
		value += signs[i] * floats.Dot(row, signs)
	}
	if value <= s.bestValue {
		return
	}
	s.bestValue = value
	s.Good = choices(signs)
	s.room = s.total - (1-s.Tolerance)*value + s.allowance()
	s.contenders = slices.DeleteFunc(s.contenders, func(c contender) bool { return c.length > s.room })
}

// allowance bounds the rounding errors in sᵀGs/u, ‖Rs‖² and T/u together. Let ε = 2⁻⁵³,
// t = T/u and n be the order of G. Both G and uRᵀR are semidefinite, so each has a trace
// of at most T.
//
//   - The value is n sums of n entries, each rounded once, so its error is about
//     (2n+2)ε·Σ|Gᵢⱼ|/u. As |Gᵢⱼ| ≤ √(GᵢᵢGⱼⱼ), Σ|Gᵢⱼ| ≤ n·trace(G) ≤ nT.
//   - Entry k of Rs is off by nε·wₖ, for wₖ = Σⱼ|Rₖⱼ|. So its square is off by about
//     2nε·wₖ², and the sum of the squares by 3nε·Σwₖ². Here Σwₖ² ≤ n·trace(RᵀR) ≤ nt.
//   - t itself and the few operations on it add less than 8εt.
//
// The total is (5n² + 2n + 8)εt ≤ 8n²εt, as n ≥ 2. Twice that covers the higher orders.
func (s *Search) allowance() float64 {
	n := float64(len(s.order))
	return 16 * n * n * 0x1p-53 * s.total
}
