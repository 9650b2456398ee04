package verify_test

import (
	"context"
	"fmt"
	"log"

	"example.com/polycond/faces/family"
	"example.com/polycond/verify"
)

// Each shard would run on a machine of its own, and pass its part on with
// [verify.Part.Write] and [verify.ReadPart].
func ExamplePhiShard() {
	ctx := context.Background()
	atoms, err := family.Parse("cut:5")
	if err != nil {
		log.Fatal(err)
	}
	var parts []*verify.Part
	for index := range 3 {
		part, err := verify.PhiShard(ctx, atoms, verify.Options{}, verify.Shard{Index: index, Count: 3})
		if err != nil {
			log.Fatal(err)
		}
		parts = append(parts, part)
	}
	result, err := verify.Merge(ctx, parts, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Squared)
	// Output: 1/22
}
