// Package intvec does exact integer linear algebra in machine words, and moves
// to math/big when a result might not fit.
//
// Every value is immutable, so values may be shared between goroutines.
package intvec

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
)

// wordBits is the longest magnitude held in a word. The spare bit lets two such
// numbers be added without overflow.
const wordBits = 62

// An Int is an integer of any size. The zero value is 0.
type Int struct {
	word int64
	wide *big.Int // set exactly when the magnitude is longer than wordBits
}

// PowerOfTwo returns 2^exponent.
func PowerOfTwo(exponent int) Int { return OfBig(new(big.Int).Lsh(big.NewInt(1), uint(exponent))) }

// Of returns x as an Int.
func Of(x int64) Int {
	if length(x) > wordBits {
		return Int{wide: big.NewInt(x)}
	}
	return Int{word: x}
}

// OfBig returns x as an Int. The caller must not change x afterwards.
func OfBig(x *big.Int) Int {
	if x.BitLen() <= wordBits {
		return Int{word: x.Int64()}
	}
	return Int{wide: x}
}

func magnitude(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}

func length(x int64) int { return bits.Len64(magnitude(x)) }

// Big returns x as a read-only big.Int.
func (x Int) Big() *big.Int {
	if x.wide != nil {
		return x.wide
	}
	return big.NewInt(x.word)
}

// in is Big, with spare as storage where x has none.
func (x Int) in(spare *big.Int) *big.Int {
	if x.wide != nil {
		return x.wide
	}
	return spare.SetInt64(x.word)
}

// BitLen returns the length of |x| in bits.
func (x Int) BitLen() int {
	if x.wide != nil {
		return x.wide.BitLen()
	}
	return length(x.word)
}

// Sign returns −1, 0 or 1.
func (x Int) Sign() int {
	if x.wide != nil {
		return x.wide.Sign()
	}
	return cmp.Compare(x.word, 0)
}

// Cmp returns the sign of x − y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.wide == nil && y.wide == nil:
		return cmp.Compare(x.word, y.word)
	case y.wide == nil:
		return x.wide.Sign()
	case x.wide == nil:
		return -y.wide.Sign()
	}
	return x.wide.Cmp(y.wide)
}

// Neg returns −x.
func (x Int) Neg() Int {
	if x.wide != nil {
		return Int{wide: new(big.Int).Neg(x.wide)}
	}
	return Int{word: -x.word}
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.wide == nil && y.wide == nil {
		return Of(x.word + y.word)
	}
	return OfBig(new(big.Int).Add(x.Big(), y.Big()))
}

// Sub returns x − y.
func (x Int) Sub(y Int) Int {
	if x.wide == nil && y.wide == nil {
		return Of(x.word - y.word)
	}
	return OfBig(new(big.Int).Sub(x.Big(), y.Big()))
}

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	switch {
	case x.wide == nil && y.wide == nil && length(x.word)+length(y.word) <= wordBits:
		return Int{word: x.word * y.word}
	case x.word == 1:
		return y
	case y.word == 1:
		return x
	}
	return OfBig(new(big.Int).Mul(x.Big(), y.Big()))
}

// Quo returns x/y, rounded toward zero.
func (x Int) Quo(y Int) Int {
	if x.wide == nil && y.wide == nil {
		return Int{word: x.word / y.word}
	}
	return OfBig(new(big.Int).Quo(x.Big(), y.Big()))
}

// GCD returns the greatest common divisor of x and y, which is not negative.
func GCD(x, y Int) Int {
	if x.wide == nil && y.wide == nil {
		return Int{word: int64(gcd(magnitude(x.word), magnitude(y.word)))}
	}
	return OfBig(new(big.Int).GCD(nil, nil, x.Big(), y.Big()))
}

// LCM returns the least common multiple of two positive numbers.
func LCM(x, y Int) Int { return x.Mul(y.Quo(GCD(x, y))) }

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Mod returns x modulo a positive m, in [0, m).
func (x Int) Mod(m int64) int64 {
	if x.wide != nil {
		return new(big.Int).Mod(x.wide, big.NewInt(m)).Int64()
	}
	remainder := x.word % m
	if remainder < 0 {
		return remainder + m
	}
	return remainder
}

func (x Int) String() string {
	if x.wide != nil {
		return x.wide.String()
	}
	return strconv.FormatInt(x.word, 10)
}

// Float returns x with a relative error below 2⁻⁵².
func (x Int) Float() Float {
	if x.wide == nil {
		return Float{mantissa: float64(x.word)}
	}
	return floatOfLimbs(x.wide.Bits(), x.wide.Sign() < 0)
}

// floatOfLimbs cuts a magnitude to 64 bits, with a relative error below 2⁻⁶³, and then
// rounds it, with one of at most 2⁻⁵³.
func floatOfLimbs(limbs []big.Word, isNegative bool) Float {
	dropped := max(limbsLength(limbs)-64, 0)
	mantissa := float64(leadingBits(limbs, dropped))
	if isNegative {
		mantissa = -mantissa
	}
	return Float{mantissa: mantissa, exponent: dropped}
}
