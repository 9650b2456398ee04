package cert

// A span divides the walk among the shards, with no talk between them.
//
// The whole walk is an interval, cut into slots that are dealt out to the shards. Each
// node has a span of it, and gives a part to each child by a guess at the child's size.
// A node's face belongs to the shard with the slot where its span starts. So does all
// that is below it, once the span is no longer than a slot. Every shard works out the
// same spans, so each face belongs to exactly one, however bad the guesses are.
//
// A change here is a change to what a receipt means: see receiptVersion.
type span struct {
	start, length uint64
}

const (
	slotLength = 1 << 16

	// More slots even out the shares, but every shard walks the nodes above them.
	slotsPerShard = 1 << 8
	fewestSlots   = 1 << 10 // goroutines hand work on only above the slots
)

func wholeSpan(shards int) span {
	return span{length: uint64(max(shards*slotsPerShard, fewestSlots)) * slotLength}
}

// isShared reports whether the nodes below may belong to several shards.
func (s span) isShared() bool { return s.length > slotLength }

// belongsTo deals the slots by multiples of the golden ratio, which spreads every regular
// pattern of large and small ones evenly.
func (s span) belongsTo(shard Shard) bool {
	const golden = 0x9e3779b9 // 2³² divided by the ratio
	turn := uint32(s.start/slotLength) * golden
	return uint64(turn)*uint64(shard.Count)>>32 == uint64(shard.Index)
}

// split divides a span between the next few children, which form an orbit, and the rest.
// The walk can go the given number of levels deeper.
//
// The first of k children has the nodes that lie in it, and the others have the rest. If
// a node lies in up to r = min(levels, k) children, that is about r/(r + k) of them.
func (s span) split(next, children, levels int) (first, rest span) {
	left := s.length
	for k := children; k > children-next; k-- {
		r := min(levels, k)
		left -= left / uint64(r+k) * uint64(r)
	}
	if next == children {
		left = 0
	}
	first = span{start: s.start, length: s.length - left}
	rest = span{start: s.start + first.length, length: left}
	return first, rest
}
