package load

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/cks-graph/cks/query"
)

// targetCount is the number of random nodes that wrk asks about, in turn.
const targetCount = 200_000

// wrkScript formats its requests beforehand, to take little of the shared cores.
const wrkScript = `
local requests, last = {}, 0
function init(args)
  for target in io.lines(args[1]) do requests[#requests + 1] = wrk.format("GET", target) end
end
function request()
  last = last % #requests + 1
  return requests[last]
end
function done(summary, latency)
  local e = summary.errors
  io.write(string.format("\ntraffic: %d %d %d %d %d %d\n", summary.requests, summary.bytes, summary.duration,
    latency:percentile(50), latency:percentile(99), e.connect + e.read + e.write + e.status + e.timeout))
end
`

// Traffic is what one run of wrk saw.
type Traffic struct {
	Requests, Bytes int
	Time, P50, P99  time.Duration
	// Failed counts socket errors, time-outs and statuses from 400 up.
	Failed int
}

func (t Traffic) bytesEach() int { return t.Bytes / t.Requests }

func (t Traffic) row(name string) string {
	return fmt.Sprintf("| %s | %.0f | %.2f ms | %.2f ms | %d | %d | %d |\n", name, float64(t.Requests)/t.Time.Seconds(),
		t.P50.Seconds()*1e3, t.P99.Seconds()*1e3, t.bytesEach(), t.Requests, t.Failed)
}

type wrk struct {
	program, script, targets string
	connections              int
}

func newWrk(config Config, dir string) (*wrk, error) {
	program, err := exec.LookPath("wrk")
	if err != nil {
		return nil, err
	}
	w := &wrk{program, filepath.Join(dir, "load.lua"), filepath.Join(dir, "targets"), config.Connections}
	targets, err := randomTargets(config.Index, config.Seed)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(w.targets, targets, 0o600); err != nil {
		return nil, err
	}
	return w, os.WriteFile(w.script, []byte(wrkScript), 0o600)
}

func randomTargets(index string, seed uint64) (lines []byte, err error) {
	engine, err := query.Open(index, query.Options{})
	if err != nil {
		return nil, err
	}
	defer engine.Close()
	if engine.Info().MaxTrussness == 0 {
		return nil, fmt.Errorf("%s has no exact answers to serve", index)
	}
	random, nodes := rand.New(rand.NewPCG(seed, 0)), engine.Info().Nodes
	for range min(targetCount, 10*nodes) {
		node, err := engine.NodeAt(random.IntN(nodes))
		if err != nil {
			return nil, err
		}
		lines = fmt.Appendf(lines, "/v1/key-members?node=%s\n", url.QueryEscape(node.ID))
	}
	return lines, nil
}

// run loads a server for a time, or until meanwhile returns if that is set.
func (w *wrk) run(ctx context.Context, address string, duration time.Duration, meanwhile func() error) (Traffic, error) {
	var output bytes.Buffer
	command := exec.CommandContext(ctx, w.program, "--threads", "1", "--connections", strconv.Itoa(w.connections),
		"--duration", strconv.Itoa(int(duration.Seconds())), "--script", w.script, address, "--", w.targets)
	command.Stdout, command.Stderr = &output, &output
	if err := command.Start(); err != nil {
		return Traffic{}, err
	}
	var meanwhileErr error
	if meanwhile != nil {
		time.Sleep(time.Second) // while wrk formats its requests
		meanwhileErr = meanwhile()
		_ = command.Process.Signal(os.Interrupt) // wrk then reports; if it has died, Wait says so
	}
	if err := command.Wait(); meanwhileErr != nil {
		return Traffic{}, meanwhileErr
	} else if err != nil {
		return Traffic{}, fmt.Errorf("wrk: %w: %s", err, output.Bytes())
	}
	var t Traffic
	_, line, _ := bytes.Cut(output.Bytes(), []byte("\ntraffic:"))
	if _, err := fmt.Sscan(string(line), &t.Requests, &t.Bytes, &t.Time, &t.P50, &t.P99, &t.Failed); err != nil || t.Requests == 0 {
		return Traffic{}, fmt.Errorf("wrk reported no requests: %s", output.Bytes())
	}
	t.Time, t.P50, t.P99 = t.Time*time.Microsecond, t.P50*time.Microsecond, t.P99*time.Microsecond
	return t, nil
}
