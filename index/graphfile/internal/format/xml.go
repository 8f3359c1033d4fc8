package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// xmlGraph reads the elements of one XML format.
type xmlGraph interface {
	start(element xml.StartElement, parent string) error
	text(data []byte)
	end(name string) error
}

// readXML reads GraphML or GEXF, whichever the root element says.
func readXML(in *source.Stream, s *sink.Sink, _ *Options) error {
	input := &xmlInput{Buffer: in.Buffer}
	decoder := xml.NewDecoder(input)
	decoder.Entity = xml.HTMLEntity
	// The text has been decoded already.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var g xmlGraph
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
				g, err = newXMLGraph(in, s, token.Name.Local, g != nil)
			default:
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

func newXMLGraph(in *source.Stream, s *sink.Sink, root string, second bool) (xmlGraph, error) {
	switch {
	case second:
		return nil, report.At(s.Line, "a second document starts here; save each in a file of its own")
	case root == "graphml":
		in.Format = "graphml"
		return &graphML{Sink: s, labelKeys: map[string]int{}}, nil
	case root == "gexf":
		in.Format = "gexf"
		return &gexf{Sink: s}, nil
	case root == "html":
		return nil, errors.New("this is " + webPage)
	}
	return nil, report.At(s.Line, "this is XML with the root %s, not GraphML or GEXF", report.Quote(root))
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
	for _, a := range element.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value
		}
	}
	return ""
}

func xmlEdge(s *sink.Sink, element xml.StartElement) error {
	return s.Reject(s.Edge([]byte(attribute(element, "source")), []byte(attribute(element, "target"))))
}
