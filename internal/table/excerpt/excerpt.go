// Package excerpt makes text from a file fit for a message.
package excerpt

import (
	"strconv"
	"unicode/utf8"
)

// Quote returns the start of text in quotation marks. The result is short, and safe
// to print on a terminal, whatever the file holds.
func Quote(text string) string {
	const longest = 40
	if len(text) <= longest {
		return strconv.Quote(text)
	}
	end := longest
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "..."
}
