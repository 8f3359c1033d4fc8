//go:build unix

package manual

import (
	"encoding/json"
	"regexp"
	"strings"

	"github.com/cks-graph/cks/store"
)

// operate follows operations.md through two nights, with a retry, and goes back. The test stands in for systemd.
func (r *reader) operate(page string) {
	var units, scripts []string
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		if start := regexp.MustCompile(`(?m)^ExecStart=((.*\\\n)*.*)`).FindStringSubmatch(block[2]); start != nil {
			units = append(units, start[1])
		} else if block[1] == "sh" {
			scripts = append(scripts, block[2])
		}
	}
	if len(units) != 2 || len(scripts) != 3 {
		r.Fatalf("the page has %d units and %d scripts, and this test knows 2 and 3", len(units), len(scripts))
	}
	build, serve, setUp, night, goBack := units[0], units[1], scripts[0], scripts[1], scripts[2]
	r.run("mkdir /var/lib/cks /srv/export; gzip < docs/log.csv > /srv/export/edges.csv.gz")
	r.run("systemctl() { [ $1 != start ] || " + build + "; }\n" + setUp)
	r.script(serve)
	inService := func(want store.Info) {
		r.await("the server has swapped", func() bool { return r.build() == r.info("graph.cks").BuildID })
		if got := r.info("graph.cks"); got.ContentDigest != want.ContentDigest || got.Weights.Digest != want.Weights.Digest {
			r.Errorf("the index in service has %d edges and the weights %+v, want %d and %+v", got.Edges, got.Weights, want.Edges, want.Weights)
		}
	}

	r.run(build + " --repeats count") // under which a log that is taken twice shows
	for _, log := range []string{"cat docs/changes.csv", `printf 'op,from,to\nadd,Finn,Ben\nadd,Ada,Ben\n'`} {
		before := r.info("graph.cks")
		r.run(log + " > /srv/export/changes.csv\n" + night)
		first, changes := r.info("graph.cks"), r.run("cat /var/lib/cks/groups.csv")
		r.run(night)
		inService(first)
		if r.info("yesterday.cks").BuildID != before.BuildID || first.Edges != before.Edges+1 || r.run("cat /var/lib/cks/groups.csv") != changes {
			r.Errorf("%s: after a retry, yesterday's index or the list of changes is another", log)
		}
	}
	yesterday := r.info("yesterday.cks")
	r.run(goBack)
	inService(yesterday)
}

func (r *reader) info(name string) (info store.Info) {
	must(r.T, json.NewDecoder(strings.NewReader(r.run("cks-index info --json /var/lib/cks/"+name))).Decode(&info))
	return info
}
