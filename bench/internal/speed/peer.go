package speed

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strconv"
)

// Peer is another program that computes trussness.
type Peer struct {
	Name string
	// Command is a line for sh. The graph's path replaces {graph} or {}, and is
	// appended if there is neither. If the command prints a line such as
	// "seconds: 1.23", that is its time; otherwise its wall time is.
	Command string
}

var (
	placeholder = regexp.MustCompile(`"\{(graph)?\}"|'\{(graph)?\}'|\{(graph)?\}`)
	secondsLine = regexp.MustCompile(`(?i)^\s*seconds\s*:\s*(.*?)\s*$`)
)

// args hands the path to the shell as a parameter, so that it is never parsed.
func (p Peer) args(graph string) []string {
	script := p.Command + ` "$1"`
	if placeholder.MatchString(p.Command) {
		script = placeholder.ReplaceAllLiteralString(p.Command, `"$1"`)
	}
	return []string{"sh", "-c", script, "sh", graph}
}

// runPeer runs a peer once, adds the run to result and returns its seconds.
func (r *rig) runPeer(ctx context.Context, peer Peer, graph string, result *PeerResult) (float64, error) {
	used, err := r.execute(ctx, process{args: peer.args(graph), threads: r.Threads})
	if err != nil {
		return 0, err
	}
	clock := WallClock
	for _, path := range []string{r.stdoutPath(), r.stderrPath()} {
		seconds, err := reportedSeconds(path)
		if err != nil {
			return 0, err
		}
		if seconds > 0 {
			used.seconds, clock = seconds, OwnClock
			break
		}
	}
	if result.Clock != "" && result.Clock != clock {
		return 0, errors.New(`it printed a "seconds:" line in some runs only`)
	}
	result.Clock = clock
	result.Seconds.add(used.seconds)
	result.PeakBytes.add(used.peakBytes)
	return used.seconds, nil
}

// reportedSeconds returns the value on a file's last "seconds:" line, or 0 if
// it has no such line.
func reportedSeconds(path string) (seconds float64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	lines := bufio.NewReader(file)
	for continued := false; ; {
		line, more, err := lines.ReadLine()
		if errors.Is(err, io.EOF) {
			return seconds, nil
		}
		if err != nil {
			return 0, err
		}
		if match := secondsLine.FindSubmatch(line); match != nil && !continued {
			seconds, err = strconv.ParseFloat(string(match[1]), 64)
			if err != nil || !(seconds > 0) || math.IsInf(seconds, 0) {
				return 0, fmt.Errorf("it printed %q, which is not a time above 0", line)
			}
		}
		continued = more
	}
}
