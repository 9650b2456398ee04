package atomfile

import (
	"fmt"
	"testing"
)

const npyMagic = "\x93NUMPY"

func npy(dtype, shape, data string) string {
	header := fmt.Sprintf("{'shape': %s, 'fortran_order': False, 'descr': '%s'}\n", shape, dtype)
	return npyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + data
}

func arrays() []reading {
	return []reading{
		{"int64 past 2^53", npy("<i8", "(1, 1)", "\x01\x00\x00\x00\x00\x00\x00\x80"), "-9223372036854775807"},
		{"uint64", npy("<u8", "(1L, 1L)", "\xff\xff\xff\xff\xff\xff\xff\xff"), "18446744073709551615"},
		{"big-endian int16", npy(">i2", "(2, 1)", "\xff\xfe\x01\x00"), "-2; 256"},
		{"bool", npy("|b1", "(2,)", "\x01\x00"), "1 0"},
	}
}

func TestArrays(t *testing.T) {
	expectAtoms(t, Options{}, arrays())
	expectAtoms(t, Options{ExactBinary: true}, []reading{
		{"float32", npy("<f4", "(1, 1)", "\xcd\xcc\xcc\x3d"), "13421773/134217728"},
		{"float64", npy(">f8", "(1, 1)", "\x3f\xb9\x99\x99\x99\x99\x99\x9a"), "3602879701896397/36028797018963968"},
	})
}

func TestBadArrays(t *testing.T) {
	expectRefusals(t, []reading{
		{"cut short", npy("<f8", "(2, 2)", "12345678"), "needs 32 bytes of data, but the file has 8"},
		{"NaN", npy("<f4", "(1, 1)", "\x00\x00\xc0\x7f"), `row 1, entry 1: "NaN" is not a finite number`},
		{"objects", npy("|O", "(1, 1)", ""), "pickled"},
		{"complex", npy("<c16", "(1, 1)", ""), `dtype "<c16"`},
		{"three axes", npy("|u1", "(1, 1, 1)", "\x01"), "two axes"},
		{"scalar", npy("|u1", "()", "\x01"), "two axes"},
		{"no rows", npy("|u1", "(0, 3)", ""), "no numbers"},
		{"header length", npyMagic + "\x02\x00\xff\xff\xff\xff", "damaged"},
	})
}
