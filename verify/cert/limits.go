package cert

import (
	"errors"
	"fmt"
	"math/big"
)

// ErrTooLarge marks a certificate that is past a size limit, and so was neither
// accepted nor rejected.
var ErrTooLarge = errors.New("past the size limit")

// MaxBytes is the size, after decompression, past which [Read] refuses a file.
const MaxBytes = 256 << 20

const (
	maxNesting = 16
	// A value costs memory however short its text, so their number is limited too.
	bytesPerValue = 16
)

// Each of these keeps one structure within about 512 MiB, however small the file.
const (
	maxIncidences   = 1 << 32 // points times facets, as bits
	maxGroupEntries = 1 << 26 // permutations times cutters, each with its inverse
	maxScaledBits   = 1 << 32 // entries times the length of their common denominator
	maxCachedRises  = 1 << 25 // past this they are computed again, not refused
)

// spend counts the memory that v takes over its common denominator.
func (g *geometry) spend(v vector) error {
	common := big.NewInt(1)
	for _, x := range v {
		if x.IsInt() {
			continue
		}
		before := common.BitLen()
		if includeFactor(common, x.Denom()); g.scaledBits.Add(int64(len(v))*int64(common.BitLen()-before)) > maxScaledBits {
			return fmt.Errorf("%w of %d bits for vectors over their common denominators", ErrTooLarge, int64(maxScaledBits))
		}
	}
	return nil
}
