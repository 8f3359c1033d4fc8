package format

import (
	"bytes"
	"errors"
	"html"
	"io"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// gml reads nested lists of keys and values. Of those it wants
// graph [ node [ id label ... ] edge [ source target weight ] ].
type gml struct {
	*sink.Sink
	text *source.Buffer
	// at is the line that the reading has reached.
	at    int64
	token []byte
	// open holds the keys of the lists that have not been closed.
	open   []string
	graphs int
	// weightName, if set, is the key that stands for weight and value.
	weightName string
	// item is the node or edge being read. Its line is sink.line.
	id, label, name, source, target, weight, value []byte
	// others holds the keys and values of the node's attributes, in turn.
	others []string
}

type gmlToken int

const (
	gmlEnd gmlToken = iota
	gmlOpen
	gmlClose
	gmlWord
	gmlString
)

var gmlKeys = [...]string{"graph", "node", "edge", "id", "label", "name", "source", "target", "weight", "value"}

func readGML(in *source.Stream, s *sink.Sink, opts *Options) error {
	g := gml{Sink: s, text: in.Buffer, at: in.Line + 1, weightName: opts.Weight}
	for {
		kind, err := g.next()
		switch {
		case err != nil:
		case kind == gmlEnd && len(g.open) > 0:
			return report.At(g.at, "the file is truncated: %s not closed", report.Counted(len(g.open), "list"))
		case kind == gmlEnd:
			return nil
		case kind == gmlWord:
			err = g.readValue()
		case kind == gmlClose && len(g.open) > 0:
			err = g.closeList()
		default:
			err = report.At(g.at, "a key must come here, not %s", report.Quote(g.token))
		}
		if err != nil {
			return err
		}
	}
}

// readValue reads what follows the key that is the current token.
func (g *gml) readValue() error {
	key := ""
	for _, known := range gmlKeys {
		if len(g.token) == len(known) && strings.EqualFold(string(g.token), known) {
			key = known
		}
	}
	if g.weightName != "" && (key == "weight" || key == "value") {
		key = ""
	}
	if g.weightName != "" && g.inItem() && g.open[1] == "edge" && strings.EqualFold(string(g.token), g.weightName) {
		key = "weight"
	}
	attribute := ""
	if g.inItem() && g.open[1] == "node" && !scan.IsAmong(key, " id label name ") && len(g.others) <= 2*attributes.Most {
		attribute = string(g.token)
	} else if g.weightName != "" && key == "" && g.inItem() && g.open[1] == "edge" {
		g.Offer(string(g.token))
	}
	kind, err := g.next()
	switch {
	case err != nil:
		return err
	case kind == gmlOpen:
		return g.openList(key)
	case kind == gmlEnd:
		return report.At(g.at, "the file is truncated: a key has no value")
	case kind == gmlClose:
		return report.At(g.at, "a key has no value")
	}
	if attribute != "" {
		g.others = append(g.others, attribute, string(unescapeEntities(g.token)))
	} else if field := g.field(key); field != nil && g.inItem() {
		*field = append((*field)[:0], unescapeEntities(g.token)...)
	}
	return nil
}

func (g *gml) field(key string) *[]byte {
	switch key {
	case "id":
		return &g.id
	case "label":
		return &g.label
	case "name":
		return &g.name
	case "source":
		return &g.source
	case "target":
		return &g.target
	case "weight":
		return &g.weight
	case "value":
		return &g.value
	}
	return nil
}

// inItem reports whether the innermost list is a node or an edge of the graph.
func (g *gml) inItem() bool {
	return len(g.open) == 2 && g.open[0] == "graph" && (g.open[1] == "node" || g.open[1] == "edge")
}

func (g *gml) openList(key string) error {
	if g.open = append(g.open, key); len(g.open) > report.MaxNesting {
		return report.At(g.at, "lists are nested deeper than the limit of %d", report.MaxNesting)
	}
	if len(g.open) == 1 && key == "graph" {
		if g.graphs++; g.graphs > 1 {
			return report.At(g.at, "a second graph starts here; save each in a file of its own")
		}
	}
	if g.inItem() {
		g.Line = g.at
		g.id, g.label, g.name, g.source, g.target = g.id[:0], g.label[:0], g.name[:0], g.source[:0], g.target[:0]
		g.weight, g.value, g.others = g.weight[:0], g.value[:0], g.others[:0]
	}
	return nil
}

func (g *gml) closeList() (err error) {
	switch {
	case !g.inItem():
	case g.open[1] == "edge" && len(g.weight) > 0:
		err = g.Weighted(g.source, g.target, g.weight)
	case g.open[1] == "edge":
		err = g.Weighted(g.source, g.target, g.value)
	case len(g.label) > 0:
		err = g.Node(g.id, g.label)
	default:
		err = g.Node(g.id, g.name)
	}
	for i := 0; i < len(g.others) && g.inItem(); i += 2 {
		g.Tell(g.id, g.others[i], []byte(g.others[i+1]))
	}
	g.open = g.open[:len(g.open)-1]
	return g.Reject(err)
}

// next reads a token into g.token.
func (g *gml) next() (gmlToken, error) {
	g.token = g.token[:0]
	for inComment := false; ; {
		c, err := g.text.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return gmlEnd, nil
		case err != nil:
			return gmlEnd, err
		case c == '\n':
			g.at++
			inComment = false
		case c <= ' ' || inComment:
		case c == '#':
			inComment = true
		case c == '"':
			return gmlString, g.readString()
		default:
			g.token = append(g.token, c)
			if kind := gmlOpen + gmlToken(strings.IndexByte("[]", c)); kind != gmlEnd {
				return kind, nil
			}
			return gmlWord, g.readWord()
		}
	}
}

func (g *gml) readWord() error {
	for len(g.token) <= report.MaxRow {
		next := g.text.Peek(1)
		if len(next) == 0 || next[0] <= ' ' || next[0] == '[' || next[0] == ']' || next[0] == '"' {
			return nil
		}
		c, _ := g.text.ReadByte() // the byte just seen
		g.token = append(g.token, c)
	}
	return report.ErrLongLine(g.at, report.MaxRow)
}

func (g *gml) readString() error {
	start := g.at
	for len(g.token) <= report.MaxRow {
		c, err := g.text.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return report.At(start, "the file is truncated: a string is not closed")
		case err != nil:
			return err
		case c == '\n':
			g.at++
		case c == '"' && !g.isEscapedQuote():
			return nil
		case c == '"':
			g.token = g.token[:len(g.token)-1]
		}
		g.token = append(g.token, c)
	}
	return report.At(start, "a string is longer than the limit of %d MiB", report.MaxRow>>20)
}

// isEscapedQuote judges a quote after a backslash. GML has no such escape, and
// a string may end in a backslash, but some programs write one.
func (g *gml) isEscapedQuote() bool {
	if !bytes.HasSuffix(g.token, []byte{'\\'}) {
		return false
	}
	rest, _, _ := bytes.Cut(g.text.Peek(source.HeadSize), []byte{'\n'})
	return (bytes.Count(rest, []byte{'"'})-bytes.Count(rest, []byte(`\"`)))%2 == 1
}

var entity = scan.Pattern(`&#?\w{1,10};`)

// unescapeEntities decodes "&amp;" and "&#233;", by which GML and Pajek hold
// characters beyond ASCII.
func unescapeEntities(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return entity().ReplaceAllFunc(text, func(match []byte) []byte { return []byte(html.UnescapeString(string(match))) })
}
