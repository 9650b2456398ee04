package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// progress is the line that says what a command is doing. It appears on a terminal
// once the command has run for a second, and gives way to all other output.
var progress progressLine

type progressLine struct {
	mutex    sync.Mutex
	terminal io.Writer
	text     string // empty hides the line
	shown    bool

	observe func(text string) // lets a test act as a phase begins
}

// phase names what the command does from now on.
func phase(_ *cobra.Command, text string) { progress.set(text) }

// showProgress starts the line, unless there is no terminal or the user is typing
// the input into it.
func showProgress(cmd *cobra.Command, args []string) {
	isTyping := slices.Contains(args, "-") && term.IsTerminal(int(os.Stdin.Fd()))
	if isTyping || !term.IsTerminal(int(os.Stderr.Fd())) {
		return
	}
	progress.terminal = os.Stderr
	progress.set("reading")
	cmd.SetOut(progress.before(os.Stdout))
	cmd.SetErr(progress.before(os.Stderr))
	go func() {
		began := time.Now()
		time.Sleep(time.Second)
		for range time.Tick(200 * time.Millisecond) {
			progress.draw(time.Since(began))
		}
	}()
}

func (l *progressLine) set(text string) {
	if l.observe != nil {
		l.observe(text)
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.text = text
	if text == "" {
		l.erase()
	}
}

// follow shows the state of a search.
func (l *progressLine) follow(p verify.Progress) {
	text := p.Phase
	if p.Count > 0 {
		text += fmt.Sprintf(", %d seen", p.Count)
	}
	if p.UpperSquared != nil {
		text += ", best " + rational.SqrtDecimal(p.UpperSquared, 6)
	}
	l.set(text)
}

// eraseLine returns the cursor to the margin and clears what follows it.
const eraseLine = "\r\x1b[K"

func (l *progressLine) draw(elapsed time.Duration) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.text != "" {
		fmt.Fprintf(l.terminal, "%s%s: %s", eraseLine, elapsed.Truncate(time.Second), l.text)
		l.shown = true
	}
}

// erase needs the lock.
func (l *progressLine) erase() {
	if l.shown {
		fmt.Fprint(l.terminal, eraseLine)
		l.shown = false
	}
}

// before returns a writer that erases the line before each write to w.
func (l *progressLine) before(w io.Writer) io.Writer { return erasingWriter{line: l, next: w} }

type erasingWriter struct {
	line *progressLine
	next io.Writer
}

func (w erasingWriter) Write(text []byte) (int, error) {
	w.line.mutex.Lock()
	defer w.line.mutex.Unlock()
	w.line.erase()
	return w.next.Write(text)
}
