package promises

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// releases holds the commit of each.
var releases = []string{"587e261", "41a81d4"}

var record = flag.Bool("record", false, "write a release's recording from the programs of -release")

// outcome is what came of one call.
type outcome struct {
	Call        string `json:"call"`
	Status      int    `json:"status"`
	ContentType string `json:"content_type,omitempty"`
	// Output is the part of the output that the call's form promises.
	Output string `json:"output,omitempty"`

	form  form
	notes string
}

func TestRecordedCallsStillWork(t *testing.T) {
	for _, release := range releases {
		t.Run(release, func(t *testing.T) { replay(t, "testdata/"+release+".calls", "testdata/"+release+".jsonl") })
	}
}

func replay(t *testing.T, callsFile, recordingFile string) {
	if *record {
		var lines strings.Builder
		encoder := json.NewEncoder(&lines)
		encoder.SetEscapeHTML(false)
		for _, o := range (programs{t, *releaseFolder, t.TempDir()}).makeCalls(callsFile) {
			must(t, encoder.Encode(o))
		}
		must(t, os.WriteFile(recordingFile, []byte(lines.String()), 0o644))
		return
	}
	recording, err := os.Open(recordingFile)
	must(t, err)
	defer recording.Close()
	decoder := json.NewDecoder(recording)
	for _, got := range today(t).makeCalls(callsFile) {
		var want outcome
		must(t, decoder.Decode(&want))
		switch {
		case got.Call != want.Call:
			t.Fatalf("%s is not in the recording", got.Call)
		case got.Status != want.Status:
			t.Errorf("%s: status %d, and %d in the release\n%s", got.Call, got.Status, want.Status, got.notes)
		case got.ContentType != want.ContentType:
			t.Errorf("%s: content type %s, and %s in the release", got.Call, got.ContentType, want.ContentType)
		default:
			if err := got.form.keeps(got.Output, want.Output); err != nil {
				t.Errorf("%s: %v", got.Call, err)
			}
		}
	}
	if decoder.More() {
		t.Error("the recording has calls that were not made")
	}
}

func TestReleaseReadsTodaysIndexes(t *testing.T) {
	if *releaseFolder == "" || *record {
		t.Skip("needs -release")
	}
	now := today(t)
	now.layOutFiles()
	release := programs{t, *releaseFolder, now.work}
	succeed := func(p programs, line string) string {
		status, stdout, stderr := p.run(line)
		if status != 0 && status != 1 { // 1 is a node without a community
			t.Fatalf("%s, from %s: status %d\n%s", line, p.folder, status, stderr)
		}
		return stdout
	}
	const export, search = "cks-index export --connectivity triangle --what ", "cks-search --all --json --community "
	anyLevel := []string{export + "edges", export + "nodes"}
	exact := append([]string{export + "communities", search + "-i", search + "--connectivity triangle -i", search + "--method tcp -i"}, anyLevel...)
	for input, calls := range map[string][]string{"graph.csv --names names.csv": exact, "wood.csv": exact, "graph.csv --level bounds": anyLevel} {
		succeed(now, "cks-index build -o today.cks "+input)
		succeed(release, "cks-index build -o release.cks "+input)
		succeed(release, "cks-index verify today.cks")
		for _, call := range calls {
			got, want := succeed(release, call+" today.cks"), succeed(release, call+" release.cks")
			if strings.HasPrefix(call, export) {
				got, want = withoutClassIDs(got), withoutClassIDs(want)
			}
			if got != want {
				t.Errorf("%s: the release's %s differs between today's index and its own", input, call)
			}
		}
	}
}

// layOutFiles fills the working folder.
func (p programs) layOutFiles() {
	archive, err := txtar.ParseFile("testdata/files.txtar")
	must(p.t, err)
	must(p.t, txtar.Write(archive, p.work))
	must(p.t, os.CopyFS(p.work, os.DirFS(filepath.Join(moduleRoot, "store", "testdata", "format1"))))
}

func (p programs) makeCalls(callsFile string) (outcomes []outcome) {
	calls, err := os.ReadFile(callsFile)
	must(p.t, err)
	p.layOutFiles()
	var url string
	for line := range strings.Lines(string(calls)) {
		name, call, _ := strings.Cut(strings.TrimSpace(line), " ")
		call = strings.TrimSpace(call)
		switch form, known := forms[name]; {
		case name == "" || name == "#":
		case name == "serve":
			url = p.serve(call)
		case !known:
			p.t.Fatalf("%s: no such form: %s", callsFile, line)
		default:
			o := outcome{Call: call, form: form}
			if strings.Contains(call, " /") {
				p.request(url, &o)
			} else {
				o.Status, o.Output, o.notes = p.run(call)
			}
			o.Output = form.promised(o.Output)
			outcomes = append(outcomes, o)
		}
	}
	return outcomes
}

// serve starts a server that lasts as long as the test, and returns its address.
func (p programs) serve(line string) string {
	server := p.command(strings.Fields(line)...)
	stderr, err := server.StderrPipe()
	must(p.t, err)
	must(p.t, server.Start())
	p.t.Cleanup(func() { _ = server.Wait() }) // the end of the test's context has killed it
	var entry struct{ Msg, URL string }
	for log := json.NewDecoder(stderr); entry.Msg != "listening"; {
		if err := log.Decode(&entry); err != nil {
			p.t.Fatalf("%s: %v", line, err)
		}
	}
	go func() { _, _ = io.Copy(io.Discard, stderr) }()
	return entry.URL
}

// request makes the call "METHOD TARGET [HEADER:VALUE | BODY]".
func (p programs) request(url string, o *outcome) {
	method, rest, _ := strings.Cut(o.Call, " ")
	target, extra, _ := strings.Cut(rest, " ")
	request, err := http.NewRequestWithContext(p.t.Context(), method, url+target, nil)
	must(p.t, err)
	if method == http.MethodPost {
		request.Body = io.NopCloser(strings.NewReader(extra))
		request.Header.Set("Content-Type", "application/json")
	} else if name, value, ok := strings.Cut(extra, ":"); ok {
		request.Header.Set(name, value)
		request.Host = request.Header.Get("Host")
	}
	response, err := http.DefaultClient.Do(request)
	must(p.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(p.t, err)
	o.Status, o.ContentType, o.Output = response.StatusCode, response.Header.Get("Content-Type"), string(body)
	o.notes = fmt.Sprintf("%.300s", body)
	if response.Header.Get("CKS-Build") == "" {
		p.t.Errorf("%s: no CKS-Build header", o.Call)
	}
}
