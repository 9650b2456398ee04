package cert

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	receiptFormat = "polycond-receipt"

	// receiptVersion also names the way in which a check is divided, since shares from two
	// ways need not cover everything. Raise it with any change to which shard gets a face
	// (distance_walk_span.go) or a target (checkComplete). TestSharesArePinned notices one.
	receiptVersion = 1

	maxReceiptBytes = 16 << 20 // a claim can hold long numbers
)

// A Receipt records that one shard of one certificate's check has passed.
type Receipt struct {
	name    string // for messages
	content receiptContent
}

// receiptContent is the file format, which docs/clusters.md describes.
type receiptContent struct {
	Format      string   `json:"format"`
	Version     int      `json:"version"`
	Certificate string   `json:"certificate"` // its digest
	Shard       Shard    `json:"shard"`
	Claim       string   `json:"claim"`
	Assumptions []string `json:"assumptions,omitempty"`
	SHA256      string   `json:"sha256"` // against damage, not forgery
}

func newReceipt(digest string, shard Shard, claim Claim) *Receipt {
	content := receiptContent{
		Format:      receiptFormat,
		Version:     receiptVersion,
		Certificate: digest,
		Shard:       shard,
		Claim:       claim.Statement,
		Assumptions: claim.Assumptions,
	}
	content.SHA256 = content.checksum()
	return &Receipt{name: "the receipt of shard " + shard.String(), content: content}
}

// checksum returns the digest of the compact JSON with an empty SHA256.
func (c *receiptContent) checksum() string {
	unsealed := *c
	unsealed.SHA256 = ""
	text, _ := json.Marshal(unsealed) // it holds only strings and integers
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

func (r *Receipt) isEmpty() bool { return r == nil || r.content.Format == "" }

func (r *Receipt) claim() Claim {
	return Claim{Statement: r.content.Claim, Assumptions: r.content.Assumptions}
}

func (r *Receipt) hasSameClaim(other *Receipt) bool {
	return r.content.Claim == other.content.Claim && slices.Equal(r.content.Assumptions, other.content.Assumptions)
}

// Write encodes the receipt as JSON.
func (r *Receipt) Write(w io.Writer) error { return json.NewEncoder(w).Encode(r.content) }

// ErrNotAReceipt marks a file that is something else, as opposed to a damaged receipt.
var ErrNotAReceipt = errors.New("it is not a receipt")

// ReadReceipt decodes a receipt, gzipped or not. Errors, here and in [Join], call it name.
func ReadReceipt(r io.Reader, name string) (*Receipt, error) {
	content, err := readReceiptContent(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Receipt{name: name, content: *content}, nil
}

func readReceiptContent(r io.Reader) (*receiptContent, error) {
	text, err := decompress(r, maxReceiptBytes)
	if errors.Is(err, ErrTooLarge) {
		return nil, ErrNotAReceipt
	}
	if err != nil {
		return nil, err
	}
	c := new(receiptContent)
	err = json.Unmarshal(text, c)
	switch {
	case c.Format != receiptFormat:
		return nil, ErrNotAReceipt
	case c.Version != receiptVersion:
		return nil, fmt.Errorf("it has version %d, and this checker divides the work as version %d does; check its shard again", c.Version, receiptVersion)
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case c.SHA256 != c.checksum():
		return nil, errors.New("it is damaged: its checksum does not match")
	}
	return c, c.Shard.validate()
}
