package org.gridvigil.io.grid;

import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites XIIDM for the PowSyBl that runs on Java 17, which reads versions up to 1.14. Later ones renamed two elements
 * and made attributes optional. What does not bear on the network's equations is left out, in every version.
 */
final class XiidmText {
    private static final int MAX_MINOR_VERSION = 14;
    private static final Pattern NAMESPACE = Pattern.compile("(.*/schema/iidm/(?:equipment/)?1_)(\\d{1,4})");

    private static final Map<String, String> OLD_NAMES = Map.of(
            "shuntCompensator", "shunt",
            "boundaryLine", "danglingLine",
            "boundaryLineId1", "danglingLineId1",
            "boundaryLineId2", "danglingLineId2");

    /** The converters of a detailed DC grid go too: like every HVDC end, they are injections. */
    private static final Set<String> UNUSED = Set.of(
            "property",
            "area",
            "voltageAngleLimit",
            "overloadManagementSystem",
            "dcNode",
            "dcLine",
            "dcGround",
            "dcSwitch",
            "voltageSourceConverter",
            "lineCommutatedConverter");

    private static final Map<String, List<String>> ZERO_IF_ABSENT = Map.of(
            "line", List.of("g1", "b1", "g2", "b2"),
            "twoWindingsTransformer", List.of("g", "b"),
            "threeWindingsTransformer", List.of("g1", "b1", "g2", "b2", "g3", "b3"),
            "danglingLine", List.of("g", "b"),
            "step", List.of("r", "x", "g", "b"));

    private final XMLStreamReader in;
    private final XMLStreamWriter out;
    private boolean isNewer;

    private XiidmText(XMLStreamReader in, XMLStreamWriter out) {
        this.in = in;
        this.out = out;
    }

    static byte[] readable(GridFile file) {
        StringWriter text = new StringWriter();
        try {
            new XiidmText(
                            XmlGuard.open(file),
                            XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text))
                    .copy();
        } catch (XMLStreamException e) {
            throw XmlGuard.malformed(file, e);
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    private void copy() throws XMLStreamException {
        int skipped = 0;
        while (in.hasNext()) {
            in.next();
            if (in.isStartElement() && (skipped > 0 || isUnused())) {
                skipped++;
            } else if (skipped > 0) {
                skipped -= in.isEndElement() ? 1 : 0;
            } else if (in.isStartElement()) {
                copyStart();
            } else if (in.isEndElement()) {
                out.writeEndElement();
            } else if (in.isCharacters() && !in.isWhiteSpace()) {
                out.writeCharacters(in.getText());
            }
        }
        out.close();
    }

    private boolean isUnused() {
        String name = in.getLocalName();
        return UNUSED.contains(name) || name.startsWith("operationalLimitsGroup");
    }

    private void copyStart() throws XMLStreamException {
        String namespace = older(in.getNamespaceURI());
        String name = isNewer ? OLD_NAMES.getOrDefault(in.getLocalName(), in.getLocalName()) : in.getLocalName();
        out.writeStartElement(in.getPrefix(), name, namespace);
        for (int index = 0; index < in.getNamespaceCount(); index++) {
            out.writeNamespace(in.getNamespacePrefix(index), older(in.getNamespaceURI(index)));
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        if (isNewer) {
            ZERO_IF_ABSENT.getOrDefault(name, List.of()).forEach(attribute -> attributes.put(attribute, "0"));
            if (name.contains("TapChanger")) {
                attributes.put("lowTapPosition", "0");
            } else if (name.equals("switch")) {
                attributes.put("retained", "false");
            }
        }
        for (int index = 0; index < in.getAttributeCount(); index++) {
            String attribute = in.getAttributeLocalName(index);
            if (!attribute.startsWith("selectedOperationalLimitsGroup")) {
                attributes.put(OLD_NAMES.getOrDefault(attribute, attribute), in.getAttributeValue(index));
            }
        }
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            out.writeAttribute(attribute.getKey(), attribute.getValue());
        }
    }

    private String older(@Nullable String namespace) {
        Matcher version = NAMESPACE.matcher(namespace == null ? "" : namespace);
        if (version.matches() && Integer.parseInt(version.group(2)) > MAX_MINOR_VERSION) {
            isNewer = true;
            return version.group(1) + MAX_MINOR_VERSION;
        }
        return namespace == null ? "" : namespace;
    }
}
