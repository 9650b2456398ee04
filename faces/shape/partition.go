package shape

// A partition divides 0, …, n−1 into classes. Each element leads to a lesser one in
// its class, except the least, which leads to itself.
type partition []int

func newPartition(n int) partition { return upTo(n) }

// least returns the least element of i's class.
func (p partition) least(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// join merges two elements' classes, and reports whether they were two.
func (p partition) join(i, j int) bool {
	first := p.least(i)
	second := p.least(j)
	p[max(first, second)] = min(first, second)
	return first != second
}

// classes returns the classes, each in increasing order, by their least elements.
func (p partition) classes() [][]int {
	var classes [][]int
	indexOf := make([]int, len(p))
	for i := range p {
		if p.least(i) == i {
			indexOf[i] = len(classes)
			classes = append(classes, nil)
		}
		class := indexOf[p.least(i)]
		classes[class] = append(classes[class], i)
	}
	return classes
}
