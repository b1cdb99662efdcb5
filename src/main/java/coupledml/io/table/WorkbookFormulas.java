package coupledml.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import com.fasterxml.aalto.stax.OutputFactoryImpl;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * Keeps the workbook library from resolving formulas, since only their stored values are needed.
 * The library fails on many shared formulas, searches every array formula for every cell, and has
 * no option to turn either off. So a sheet with such formulas is rewritten in memory, with a plain
 * formula in place of each.
 *
 * @param packed the workbook to give the library
 * @param awaitCalculation whether the file asks for a full calculation when it is opened
 */
record WorkbookFormulas(byte[] packed, boolean awaitCalculation) {
  private static final int CHUNK = 1 << 16;
  private static final int OVERLAP = 8;

  @SuppressWarnings("deprecation") // Spark 3.5 has no other way to open an archive in memory.
  static WorkbookFormulas of(byte[] packed) throws IOException, XMLStreamException {
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(packed))) {
      List<ZipArchiveEntry> sheets = new ArrayList<>();
      boolean awaitCalculation = false;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (entry.getName().matches("(?i)xl/workbook\\d*\\.xml")) {
          awaitCalculation |= asksForCalculation(zip, entry);
        } else if (entry.getName().endsWith(".xml")
            && maySpanCells(zip, entry)
            && isSheet(zip, entry)) {
          sheets.add(entry);
        }
      }
      return new WorkbookFormulas(
          sheets.isEmpty() ? packed : repack(zip, sheets), awaitCalculation);
    }
  }

  private static XMLStreamReader reader(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    return factory.createXMLStreamReader(in);
  }

  private static boolean asksForCalculation(ZipFile zip, ZipArchiveEntry entry)
      throws IOException, XMLStreamException {
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = reader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("calcPr")) {
          String asks = xml.getAttributeValue(null, "fullCalcOnLoad");
          return "1".equals(asks) || "true".equals(asks);
        }
      }
      return false;
    }
  }

  /**
   * Searches the raw bytes for signs of shared or array formulas. Most workbooks have none, and so
   * avoid the much slower rewrite.
   */
  private static boolean maySpanCells(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      String text = "";
      for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
        text = text.substring(Math.max(0, text.length() - OVERLAP)) + new String(chunk, ISO_8859_1);
        if (Stream.of("\"shared\"", "'shared'", "\"array\"", "'array'").anyMatch(text::contains)) {
          return true;
        }
      }
      return false;
    }
  }

  private static boolean isSheet(ZipFile zip, ZipArchiveEntry entry)
      throws IOException, XMLStreamException {
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = reader(in);
      xml.nextTag();
      return xml.getLocalName().equals("worksheet");
    }
  }

  private static byte[] repack(ZipFile zip, List<ZipArchiveEntry> sheets)
      throws IOException, XMLStreamException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (InputStream in = zip.getInputStream(entry)) {
          if (sheets.contains(entry)) {
            copySheet(reader(in), out);
          } else {
            in.transferTo(out);
          }
        }
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Copies a sheet's XML, replacing its formulas. Namespaces are dropped, because the library
   * ignores them in a sheet.
   */
  private static void copySheet(XMLStreamReader in, OutputStream bytes) throws XMLStreamException {
    XMLStreamWriter out = new OutputFactoryImpl().createXMLStreamWriter(bytes, "UTF-8");
    // An array formula is stored only in its first cell, so keep the ranges that still have cells
    // to come.
    List<CellRangeAddress> arrays = new ArrayList<>();
    while (in.hasNext()) {
      in.next();
      if (in.isStartElement() && in.getLocalName().equals("f")) {
        String range = in.getAttributeValue(null, "ref");
        if ("array".equals(in.getAttributeValue(null, "t"))
            && range != null
            && range.contains(":")) {
          arrays.add(CellRangeAddress.valueOf(range));
        }
        in.getElementText();
        writePlainFormula(out);
      } else if (in.isStartElement()) {
        out.writeStartElement(in.getLocalName());
        for (int i = 0; i < in.getAttributeCount(); i++) {
          String namespace = in.getAttributeNamespace(i);
          if (namespace == null || namespace.isEmpty()) {
            out.writeAttribute(in.getAttributeLocalName(i), in.getAttributeValue(i));
          }
        }
        if (in.getLocalName().equals("c") && isInArray(in, arrays)) {
          writePlainFormula(out);
        }
      } else if (in.isEndElement()) {
        out.writeEndElement();
      } else if (in.isCharacters() || in.getEventType() == XMLStreamReader.CDATA) {
        out.writeCharacters(in.getText());
      }
    }
    out.flush();
  }

  private static boolean isInArray(XMLStreamReader cell, List<CellRangeAddress> arrays) {
    String address = cell.getAttributeValue(null, "r");
    if (arrays.isEmpty() || address == null) {
      return false;
    }
    CellAddress at = new CellAddress(address);
    arrays.removeIf(range -> range.getLastRow() < at.getRow());
    return arrays.stream().anyMatch(range -> range.isInRange(at.getRow(), at.getColumn()));
  }

  private static void writePlainFormula(XMLStreamWriter out) throws XMLStreamException {
    out.writeStartElement("f");
    out.writeCharacters("0");
    out.writeEndElement();
  }
}
