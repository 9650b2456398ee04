package cert

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"sync/atomic"
)

// ErrTooLarge marks a certificate that is past a size limit, and so was neither
// accepted nor rejected.
var ErrTooLarge = errors.New("past the size limit")

// MaxBytes is the size, after decompression, past which [Read] refuses a file.
const MaxBytes = 256 << 20

const (
	maxNesting = 128
	// A value costs memory however short its text, so their number is limited too.
	bytesPerValue = 16
)

// Each of these keeps one structure within about 512 MiB, however small the file.
const (
	maxIncidences   = 1 << 32 // points times facets, as bits
	maxGroupEntries = 1 << 26 // permutations times cutters, each with its inverse
	maxDerivedBits  = 1 << 32 // see budget
)

// Past these, results are computed again. Nothing is refused.
const (
	maxCachedRises     = 1 << 25
	maxRememberedBytes = 1 << 26 // in one goroutine's proof of completeness
)

// checkProofSize applies the limits that the lengths of a proof's lists decide.
func checkProofSize(proof *DistanceProof, points int) error {
	facets := int64(len(proof.Facets))
	if facets*int64(points) > maxIncidences {
		return fmt.Errorf("%w of %d for points times facets", ErrTooLarge, int64(maxIncidences))
	}
	if facets*int64(len(proof.Generators)) > maxGroupEntries {
		return fmt.Errorf("%w of %d for generators times facets", ErrTooLarge, maxGroupEntries)
	}
	return nil
}

// checkDenominators applies the budget to a matrix before its numbers are parsed, which
// for a large one takes far longer. Faults in the text are left for the parser to name.
func checkDenominators(rows [][]string) error {
	const bitsPerDigit = 4
	var most int64 // that spend could count
	for _, row := range rows {
		for _, text := range row {
			_, bottom, _ := strings.Cut(text, "/")
			most += int64(len(row)) * int64(len(bottom)) * bitsPerDigit
		}
	}
	if most <= maxDerivedBits {
		return nil
	}
	var trial budget
	for _, row := range rows {
		common := big.NewInt(1)
		for _, text := range row {
			_, bottom, _ := strings.Cut(text, "/")
			denominator, ok := parseInteger(bottom)
			if !ok || denominator.Sign() <= 0 {
				continue
			}
			if err := trial.include(common, denominator, len(row)); err != nil {
				return err
			}
		}
	}
	return nil
}

// freeBitsPerEntry is what a facet may take for each coordinate before it counts
// against the budget. The limit on the number of values bounds that part.
const freeBitsPerEntry = 1 << 10

// A budget counts the memory of what can be far larger than the text it comes from.
type budget struct{ spent atomic.Int64 }

func (b *budget) spendBits(bits int) error {
	if b.spent.Add(int64(bits)) > maxDerivedBits {
		return fmt.Errorf("%w of %d bits for what is derived from the file's numbers", ErrTooLarge, int64(maxDerivedBits))
	}
	return nil
}

// spend counts what each vector gains by being put over its common denominator.
func (b *budget) spend(vectors ...vector) error {
	for _, v := range vectors {
		common := big.NewInt(1)
		for _, x := range v {
			if x.IsInt() {
				continue
			}
			if err := b.include(common, x.Denom(), len(v)); err != nil {
				return err
			}
		}
	}
	return nil
}

// include makes the common denominator of some entries a multiple of one more
// denominator, and counts what each of them gains.
func (b *budget) include(common, denominator *big.Int, entries int) error {
	before := common.BitLen()
	includeFactor(common, denominator)
	return b.spendBits(entries * (common.BitLen() - before))
}

// spendOn counts what measuring a facet has added to its normal.
func (b *budget) spendOn(f *inequality) error {
	const bitsPerPosition = 3 * 32 // it is also in a key and in the walk's lists
	bits := bitsPerPosition*len(f.positions) - freeBitsPerEntry*len(f.normal.numerators)
	for _, x := range []*big.Int{f.level.top, f.level.bottom, f.slack.top, f.slack.bottom} {
		bits += x.BitLen()
	}
	for j, x := range f.functional.numerators {
		bits += x.BitLen() - f.normal.numerators[j].BitLen()
	}
	return b.spendBits(max(bits, 0))
}
