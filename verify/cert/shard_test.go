package cert_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func receiptsOf(t *testing.T, c *cert.Certificate, count int) []*cert.Receipt {
	t.Helper()
	var receipts []*cert.Receipt
	for index := range count {
		receipt, err := cert.CheckShard(t.Context(), c, cert.Shard{Index: index, Count: count}, cert.Options{})
		if err != nil {
			t.Fatal(err)
		}
		receipts = append(receipts, receipt)
	}
	return receipts
}

// rejectingShards returns the shards that reject c, which must all name the condition.
func rejectingShards(t *testing.T, c *cert.Certificate, count int, condition string) []int {
	t.Helper()
	var shards []int
	for index := range count {
		options := cert.Options{Jobs: 1 + index%3}
		_, err := cert.CheckShard(t.Context(), c, cert.Shard{Index: index, Count: count}, options)
		if rejection, ok := errors.AsType[*cert.Rejection](err); ok && rejection.Condition == condition {
			shards = append(shards, index)
		} else if err != nil {
			t.Fatalf("shard %d of %d: %v", index, count, err)
		}
	}
	return shards
}

// overclaim raises the claimed value by a hair, so that just the nearest faces refute it.
func overclaim(c *cert.Certificate) {
	value := must(rational.Parse(c.PhiSquared))
	c.PhiSquared = value.Mul(value, big.NewRat(1e15+1, 1e15)).RatString()
}

func TestEveryKindChecksInShards(t *testing.T) {
	for name, text := range releasedCertificates(t) {
		c := must(cert.Read(bytes.NewReader(text)))
		want := must(cert.Check(t.Context(), c, cert.Options{}))
		got, err := cert.Join(t.Context(), c, receiptsOf(t, c, 3))
		if err != nil || got.Statement != want.Statement || !slices.Equal(got.Assumptions, want.Assumptions) {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, want)
		}
	}
}

// A polytope in general position has one nearest face, which is all that refutes these.
func TestSomeShardFindsTheOneFalseFace(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 24 {
		dimension := 3 + trial%9
		c := certify(reference.Grid(r, dimension+4, dimension, 1000), verify.Options{Walk: true})
		overclaim(c)
		count := 2 + trial%3
		if failed := failedCondition(t, c); failed != "D10" {
			t.Fatalf("trial %d fails %q", trial, failed)
		}
		if len(rejectingShards(t, c, count, "D10")) == 0 {
			t.Errorf("trial %d: none of %d shards finds the fault", trial, count)
		}
	}
}

func TestEachNeededExceptionIsMissedByOneShard(t *testing.T) {
	for _, options := range []verify.Options{{}, {NoSymmetry: true}} {
		c := certify(must(family.Parse("matching:6")), options)
		all := c.Proof.Exceptions
		needed := 0
		for i := 0; i < len(all); i += 1 + len(all)/6 {
			c.Proof.Exceptions = slices.Delete(slices.Clone(all), i, i+1)
			want := 0
			if failedCondition(t, c) == "D10" {
				want = 1
			}
			needed += want
			if shards := rejectingShards(t, c, 3, "D10"); len(shards) != want {
				t.Errorf("without exception %d the shards %v reject, want %d of them", i, shards, want)
			}
		}
		if needed == 0 {
			t.Error("no exception was needed")
		}
	}
}

// Receipts from two versions of the checker may be joined only if they divide the work
// alike. If this test fails, raise receiptVersion before you change what it expects.
func TestSharesArePinned(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	var got []string
	for trial := range 6 {
		dimension := 5 + trial
		c := certify(reference.Grid(r, dimension+2+2*(trial%2), dimension, 1000), verify.Options{Walk: true})
		overclaim(c)
		got = append(got, fmt.Sprint(rejectingShards(t, c, 5, "D10")))
		weaken(c)
		c.LowerSquared = "1/1000000000000"
		c.Proof.Facets = c.Proof.Facets[1:]
		c.Proof.Multipliers = nil
		got = append(got, fmt.Sprint(rejectingShards(t, c, 16, "D9")))
	}
	const want = "[4][0][1][0 1 4 8 11][1][0 1 2 3][3][5][3][0][4][0 1 6 7 9 12 15]"
	if text := strings.Join(got, ""); text != want {
		t.Errorf("the rejecting shards are %s, want %s", text, want)
	}
}

func TestJoinNamesEachFault(t *testing.T) {
	c := certify(fivePoints(), verify.Options{})
	own := receiptsOf(t, c, 3)
	halves := receiptsOf(t, c, 2)
	changed := certify(fivePoints(), verify.Options{})
	changed.Proof.Multipliers = nil
	for want, receipts := range map[string][]*cert.Receipt{
		"there are none":             nil,
		"one is empty":               {own[0], own[1], own[2], {}},
		"missing: shard 0,2 of 3":    {own[1]},
		"both shard 1/3":             {own[0], own[1], own[1], own[2]},
		"for a check in 2 shards":    {halves[1], own[0], own[2]},
		"is for another certificate": receiptsOf(t, changed, 1),
	} {
		_, err := cert.Join(t.Context(), c, receipts)
		if !errors.Is(err, cert.ErrNotCovered) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestJoinDoesNotTakeAnEmptyMetricForNone(t *testing.T) {
	c := certify(fivePoints(), verify.Options{})
	receipts := receiptsOf(t, c, 1)
	c.Metric = [][]string{}
	if _, err := cert.Join(t.Context(), c, receipts); err == nil {
		t.Error("the join accepts what a check rejects")
	}
}

func TestReadReceiptRefusesWhatHasChanged(t *testing.T) {
	c := certify(fivePoints(), verify.Options{})
	var file strings.Builder
	if err := receiptsOf(t, c, 1)[0].Write(&file); err != nil {
		t.Fatal(err)
	}
	text := file.String()
	if _, err := cert.Join(t.Context(), c, []*cert.Receipt{must(cert.ReadReceipt(strings.NewReader(text), "r"))}); err != nil {
		t.Fatal(err)
	}
	for want, changed := range map[string]string{
		"checksum":      strings.Replace(text, `"count":1`, `"count":2`, 1),
		"version 7":     strings.Replace(text, `"version":1`, `"version":7`, 1),
		"it is damaged": strings.Replace(text, `"index":0`, `"index":"0"`, 1),
		"not a receipt": text[:len(text)/2],
	} {
		if _, err := cert.ReadReceipt(strings.NewReader(changed), "r"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzReadReceipt(f *testing.F) {
	c := certify(fivePoints(), verify.Options{})
	var honest bytes.Buffer
	if err := must(cert.CheckShard(f.Context(), c, cert.Shard{Index: 0, Count: 2}, cert.Options{})).Write(&honest); err != nil {
		f.Fatal(err)
	}
	f.Add(honest.Bytes())
	f.Fuzz(func(t *testing.T, text []byte) {
		receipt, err := cert.ReadReceipt(bytes.NewReader(text), "r")
		if err != nil {
			return
		}
		if _, err := cert.Join(t.Context(), c, []*cert.Receipt{receipt}); err == nil {
			t.Fatalf("one of two receipts proves the claim: %s", text)
		}
	})
}
