import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.xml.sax.SAXException;

/**
 * The JDK's validator. With the arguments `time SCHEMA SOURCE SECONDS`, prints the median milliseconds of the second
 * half of the runs. With `judge SCHEMA FILE...`, prints "valid" or the first error of each file.
 */
public class Validate {
  public static void main(String[] args) throws Exception {
    SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
    Validator validator = factory.newSchema(new File(args[1])).newValidator();
    if (args[0].equals("time")) time(validator, Files.readAllBytes(Path.of(args[2])), Double.parseDouble(args[3]));
    else for (int i = 2; i < args.length; i++) System.out.println(verdict(validator, new File(args[i])));
  }

  static String verdict(Validator validator, File file) throws IOException {
    try {
      validator.validate(new StreamSource(file));
      return "valid";
    } catch (SAXException error) {
      return error.getMessage().replace('\n', ' ');
    }
  }

  static void time(Validator validator, byte[] source, double seconds) throws Exception {
    List<Double> times = new ArrayList<>();
    long end = System.nanoTime() + (long) (seconds * 1e9);
    while (times.size() < 4 || System.nanoTime() < end) {
      long start = System.nanoTime();
      validator.validate(new StreamSource(new ByteArrayInputStream(source)));
      times.add((System.nanoTime() - start) / 1e6);
    }
    List<Double> warm = times.subList(times.size() / 2, times.size());
    Collections.sort(warm);
    System.out.println(warm.get(warm.size() / 2));
  }
}
