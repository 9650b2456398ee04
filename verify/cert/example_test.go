package cert_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"example.com/polycond/verify/cert"
)

// The unit square has Φ² = 1/2.
const squareCertificate = `{
 "format": "polycond-certificate", "version": 1, "kind": "phi", "phi_squared": "1/2",
 "atoms": [["0", "0"], ["0", "1"], ["1", "0"], ["1", "1"]],
 "proof": {
  "witness": {"face": [1], "normal": ["1", "1"],
              "inside": [{"atom": 1, "weight": "1"}],
              "beyond": [{"atom": 2, "weight": "1/2"}, {"atom": 3, "weight": "1/2"}]},
  "facets": [["1", "0"], ["0", "1"], ["0", "-1"], ["-1", "0"]],
  "walk": "down"}}`

func ExampleCheck() {
	c, err := cert.Read(strings.NewReader(squareCertificate))
	if err != nil {
		log.Fatal(err)
	}
	claim, err := cert.Check(context.Background(), c, cert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(claim.Statement)
	// Output: Φ² = 1/2 for 4 atoms in R^2
}

func ExampleRejection() {
	c, err := cert.Read(strings.NewReader(squareCertificate))
	if err != nil {
		log.Fatal(err)
	}
	c.Proof.Facets = c.Proof.Facets[:3]
	_, err = cert.Check(context.Background(), c, cert.Options{})
	if rejection, ok := errors.AsType[*cert.Rejection](err); ok {
		fmt.Println(rejection.Condition)
	}
	// Output: D9
}

// Each shard would run on a machine of its own, and pass its receipt on with
// [cert.Receipt.Write] and [cert.ReadReceipt].
func ExampleCheckShard() {
	ctx := context.Background()
	c, err := cert.Read(strings.NewReader(squareCertificate))
	if err != nil {
		log.Fatal(err)
	}
	var receipts []*cert.Receipt
	for index := range 3 {
		receipt, err := cert.CheckShard(ctx, c, cert.Shard{Index: index, Count: 3}, cert.Options{})
		if err != nil {
			log.Fatal(err)
		}
		receipts = append(receipts, receipt)
	}

	_, err = cert.Join(ctx, c, receipts[:2])
	fmt.Println(err)

	claim, err := cert.Join(ctx, c, receipts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(claim.Statement)
	// Output:
	// the receipts do not make one whole check
	//   missing: shard 2 of 3
	// Φ² = 1/2 for 4 atoms in R^2
}
