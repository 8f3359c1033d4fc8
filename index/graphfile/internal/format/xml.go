package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/foreign"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// xmlGraph reads the elements of one XML format. Their names are in lower case,
// and have a colon in front if they are of another namespace.
type xmlGraph interface {
	start(element xml.StartElement, parent string) error
	text(data []byte)
	end(name string) error
}

// readXML reads GraphML or GEXF, whichever the root element says.
func readXML(in *source.Stream, s *sink.Sink, opts *Options) error {
	input := &xmlInput{Buffer: in.Buffer}
	decoder := xml.NewDecoder(input)
	decoder.Entity = xml.HTMLEntity
	// The text has been decoded already.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var g xmlGraph
	var space string // the root's
	open := []string{""}
	for {
		line, _ := decoder.InputPos()
		s.Line, input.length = int64(line), 0
		token, err := decoder.Token()
		if err != nil {
			return xmlError(in, err, s.Line)
		}
		switch token := token.(type) {
		case xml.StartElement:
			token.Name.Local = strings.ToLower(token.Name.Local)
			switch {
			case len(open) > report.MaxNesting:
				err = report.At(s.Line, "elements are nested deeper than the limit of %d", report.MaxNesting)
			case len(open) == 1:
				g, err = newXMLGraph(in, s, opts.weightName(), token.Name.Local, g != nil)
				space = token.Name.Space
			default:
				if isForeign(token.Name.Space, space) {
					token.Name.Local = ":" + token.Name.Local
				}
				err = g.start(token, open[len(open)-1])
			}
			open = append(open, token.Name.Local)
		case xml.EndElement:
			err, open = g.end(open[len(open)-1]), open[:len(open)-1]
		case xml.CharData:
			if g != nil {
				g.text(token)
			}
		}
		if err != nil {
			return err
		}
	}
}

// isForeign reports whether an element's namespace is another than the format's.
// Some programs declare that one on the root alone, and some only below it.
func isForeign(space, root string) bool {
	return space != root && space != "" && !strings.HasPrefix(space, "http://graphml.graphdrawing.org/xmlns") &&
		(!strings.Contains(space, "gexf.net/") || strings.HasSuffix(space, "/viz"))
}

func newXMLGraph(in *source.Stream, s *sink.Sink, weight, root string, second bool) (xmlGraph, error) {
	switch {
	case second:
		return nil, report.At(s.Line, "a second document starts here; save each in a file of its own")
	case root == "graphml":
		in.Format = "graphml"
		return &graphML{Sink: s, labelKeys: map[string]int{}, keys: map[string]int{}, weightName: weight, weightKeys: map[string]bool{weight: true}}, nil
	case root == "gexf":
		in.Format = "gexf"
		return &gexf{Sink: s, weightName: weight, keys: map[string]int{}}, nil
	}
	return nil, cmp.Or(foreign.ByRoot(root), report.At(s.Line, "this is XML with the root %s, not GraphML or GEXF", report.Quote(root)))
}

// xmlError words an error of the decoder. The end of the file is none.
func xmlError(in *source.Stream, err error, line int64) error {
	var syntax *xml.SyntaxError
	switch {
	case in.Failure() != nil:
		return in.Failure()
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, errLongTag):
		return &report.LineError{Line: line, Cause: err}
	case !errors.As(err, &syntax):
		return &report.LineError{Line: line, Cause: report.Foreign(err)}
	case strings.Contains(syntax.Msg, "unexpected EOF"):
		return report.At(int64(syntax.Line), "the file is truncated: an element is not closed")
	case syntax.Msg == "invalid UTF-8":
		return report.At(int64(syntax.Line), "the text is not UTF-8; give its --encoding, such as windows-1252")
	}
	return report.At(int64(syntax.Line), "the XML is malformed: %w", report.Foreign(errors.New(syntax.Msg)))
}

var errLongTag = fmt.Errorf("a tag or a text is longer than the limit of %d MiB", report.MaxRow>>20)

// xmlInput bounds a token, all of which the decoder holds in memory.
type xmlInput struct {
	*source.Buffer
	length int
}

func (in *xmlInput) ReadByte() (byte, error) {
	if in.length++; in.length > report.MaxRow {
		return 0, errLongTag
	}
	return in.Buffer.ReadByte()
}

func attribute(element xml.StartElement, name string) string {
	prefixed := ""
	for _, a := range element.Attr {
		if strings.EqualFold(a.Name.Local, name) && a.Name.Space == "" {
			return a.Value
		} else if strings.EqualFold(a.Name.Local, name) && a.Name.Space == element.Name.Space {
			prefixed = a.Value
		}
	}
	return prefixed
}

// xmlEdge is an edge whose element has not ended, and so may yet get its weight.
type xmlEdge struct {
	source, target string
	weight         []byte
	line           int64
}

func startEdge(element xml.StartElement, weightName string, line int64) xmlEdge {
	return xmlEdge{attribute(element, "source"), attribute(element, "target"), []byte(attribute(element, weightName)), line}
}

func (e xmlEdge) add(s *sink.Sink) error {
	s.Line = e.line
	return s.Reject(s.Weighted([]byte(e.source), []byte(e.target), bytes.TrimSpace(e.weight)))
}

// xmlNode is a node whose element has not ended, and so may yet get its label and attributes.
type xmlNode struct {
	id     string
	label  []byte
	rating int // of the label
	line   int64
	values [][]byte // of the first of the declared attributes
}

// xmlAttribute is a declared attribute of nodes, with its default.
type xmlAttribute struct {
	name  string
	usual []byte
}

func (n *xmlNode) tell(s *sink.Sink, declared []*xmlAttribute) {
	for i, a := range declared {
		value := cell(n.values, i)
		if value == nil {
			value = a.usual
		}
		s.Tell([]byte(n.id), a.name, value)
	}
}
