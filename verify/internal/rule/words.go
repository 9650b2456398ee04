package rule

import (
	"fmt"
	"strings"
)

// NameAtoms describes a face by its atoms' indices, which people count from 1.
func NameAtoms(indices []int) string {
	numbers := make([]int, len(indices))
	for i, index := range indices {
		numbers[i] = index + 1
	}
	if len(numbers) == 1 {
		return "atom " + ranges(numbers)
	}
	return "atoms " + ranges(numbers)
}

// ranges writes increasing numbers briefly, as "1–5, 8 and 12 more".
func ranges(numbers []int) string {
	const mostRanges = 12
	var texts []string
	for len(numbers) > 0 && len(texts) < mostRanges {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		text := fmt.Sprint(numbers[0])
		if length > 1 {
			text += fmt.Sprint("–", numbers[length-1])
		}
		texts = append(texts, text)
		numbers = numbers[length:]
	}
	if len(numbers) > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), len(numbers))
	}
	return strings.Join(texts, ", ")
}
