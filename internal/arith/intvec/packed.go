package intvec

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

// A Packed is a [Vec] in as few bytes as is quick to read, for keeping millions of them.
// Two primitive vectors are equal exactly when their packed forms are.
//
// It is a list of varints: the number of entries, the bound on their lengths, and each
// entry, doubled and with 1 added if it is negative. For a wide vector that is done to the
// number of the entry's limbs, which follow: the top one as a varint and the rest in 8 bytes.
type Packed string

// Pack returns v in packed form.
func (v Vec) Pack() Packed {
	var storage [256]byte
	bytes := binary.AppendUvarint(storage[:0], uint64(v.Len()))
	bytes = binary.AppendUvarint(bytes, uint64(v.bits))
	if !v.isWide() {
		for _, x := range v.words {
			bytes = binary.AppendUvarint(bytes, magnitude(x)<<1|uint64(x)>>63)
		}
		return Packed(bytes)
	}
	for i := range v.Len() {
		limbs, _ := v.limbsAt(i)
		bytes = binary.AppendUvarint(bytes, uint64(len(limbs))<<1|uint64(v.words[i]&1))
		for k, limb := range limbs {
			if k == len(limbs)-1 {
				bytes = binary.AppendUvarint(bytes, uint64(limb))
			} else {
				bytes = binary.LittleEndian.AppendUint64(bytes, uint64(limb))
			}
		}
	}
	return Packed(bytes)
}

// Unpack returns the vector.
func (p Packed) Unpack() Vec { return p.unpackInto(Vec{}) }

// unpackInto overwrites the storage of a vector that is no longer in use.
func (p Packed) unpackInto(v Vec) Vec {
	n, at := p.uvarint(0)
	longest, at := p.uvarint(at)
	v.words = v.wordStorage(int(n))
	v.limbs = v.limbs[:0]
	v.bits = int(longest)
	var code uint64
	if !v.isWide() {
		for i := range v.words {
			code, at = p.uvarint(at)
			negative := -int64(code & 1) // all ones, or 0
			v.words[i] = (int64(code>>1) ^ negative) - negative
		}
		return v
	}
	v.limbs = slices.Grow(v.limbs, len(p)/(bits.UintSize/8)+len(v.words))
	for i := range v.words {
		code, at = p.uvarint(at)
		v.limbs, at = p.appendLimbs(v.limbs, at, int(code>>1))
		v.words[i] = int64(len(v.limbs))<<1 | int64(code&1)
	}
	return v
}

// appendLimbs reads count limbs at a position, and returns the position after them.
func (p Packed) appendLimbs(limbs []big.Word, at, count int) (_ []big.Word, next int) {
	if count == 0 {
		return limbs, at
	}
	for range count - 1 {
		limbs = append(limbs, big.Word(binary.LittleEndian.Uint64([]byte(p[at:at+8]))))
		at += 8
	}
	top, at := p.uvarint(at)
	return append(limbs, big.Word(top)), at
}

// uvarint is [binary.Uvarint] at a position, and returns the position after it.
func (p Packed) uvarint(at int) (x uint64, next int) {
	for shift := 0; ; shift += 7 {
		b := p[at]
		at++
		x |= uint64(b&0x7f) << (shift & 63)
		if b < 0x80 {
			return x, at
		}
	}
}

// DotPacked is [Dot] with v packed.
func DotPacked(v Packed, w Vec) Int {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	z.unpacked[0] = v.unpackInto(z.unpacked[0])
	return Dot(z.unpacked[0], w)
}

// CombinePacked is [Combine] on packed vectors.
func CombinePacked(s Int, v Packed, t Int, w Packed) Packed {
	z := scratches.Get().(*scratch)
	defer scratches.Put(z)
	z.unpacked[0] = v.unpackInto(z.unpacked[0])
	z.unpacked[1] = w.unpackInto(z.unpacked[1])
	z.unpacked[2] = combineInto(z.unpacked[2], s, z.unpacked[0], t, z.unpacked[1])
	return z.unpacked[2].Pack()
}
