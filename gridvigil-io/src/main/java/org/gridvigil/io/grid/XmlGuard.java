package org.gridvigil.io.grid;

import java.io.StringReader;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.gridvigil.BadInputException;

/** Reads an XML file before any library does, so that no entity is resolved and an error names its line. */
final class XmlGuard {
    /** The deepest nesting of elements. Grid formats need far less, and deep nesting can overflow a parser's stack. */
    static final int MAX_NESTING = 100;

    private XmlGuard() {}

    static XMLStreamReader open(GridFile file) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        return factory.createXMLStreamReader(new StringReader(file.text().stripLeading()));
    }

    /** Checks the file, and gives the next numbers in {@code order} to the ids that it defines. */
    static void check(GridFile file, Map<String, Integer> order) {
        try {
            XMLStreamReader xml = open(file);
            int depth = 0;
            while (xml.hasNext()) {
                int event = xml.next();
                if (event == XMLStreamConstants.DTD) {
                    throw file.badInput(
                            xml.getLocation().getLineNumber(),
                            "a DOCTYPE could draw in other files, and no grid format needs one. Remove it.");
                }
                depth += event == XMLStreamConstants.START_ELEMENT
                        ? 1
                        : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
                if (depth > MAX_NESTING) {
                    throw file.badInput(
                            xml.getLocation().getLineNumber(),
                            "elements are nested deeper than the limit of " + MAX_NESTING + ". Export the grid again.");
                }
                for (int index = 0; xml.isStartElement() && index < xml.getAttributeCount(); index++) {
                    if (xml.getAttributeLocalName(index).equalsIgnoreCase("id")) {
                        order.putIfAbsent(key(xml.getAttributeValue(index)), order.size());
                    }
                }
            }
        } catch (XMLStreamException e) {
            throw malformed(file, e);
        }
    }

    /** CGMES writes an underscore in front of each id, and PowSyBl takes it off. */
    static String key(String id) {
        return id.startsWith("_") ? id.substring(1) : id;
    }

    static BadInputException malformed(GridFile file, XMLStreamException cause) {
        return file.badInput(
                cause.getLocation() == null ? 1 : cause.getLocation().getLineNumber(),
                "this is not well-formed XML. It may be cut off or edited: copy or export it again.");
    }
}
