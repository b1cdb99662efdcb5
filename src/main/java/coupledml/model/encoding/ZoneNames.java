package coupledml.model.encoding;

/**
 * The names that people write for time zones. A name is only recognised at the end of a cell and is
 * never converted to an offset, so it does not matter that IST has three meanings. The JVM's own
 * list is not used, because it changes between versions.
 */
final class ZoneNames {
  private static final String AMERICAS =
      "(?:[ACEHMNP]|AK|HA)[SD]?T|AMS?T|ART|BOT|BRS?T|CLS?T|COT|ECT|FKS?T|FNT|GFT|GYT|PET|PYS?T|SRT"
          + "|UYS?T|VET|WGS?T";
  private static final String EUROPE_AND_AFRICA =
      "UTC|GMT|[CEW]ES?T|[MOW]ES?Z|BST|MES?T|MS[KD]|TRT|[CEW]AT|SAST|WAST|AZOS?T|CVT|MUT|RET|SCT";
  private static final String ASIA =
      "I[SD]T|IR[SD]T|AFT|ALMT|AZT|BDT|BNT|BTT|GET|GST|HKT|ICT|JST|KGT|KST|MMT|MVT|MYT|NPT|PHT|PKT"
          + "|SGT|TJT|TLT|TMT|ULAT|UZT|WIB|WITA?|(?:IRK|KRA|MAG|NOV|OMS|SAM|VLA|YAK|YEK)T";
  private static final String OCEANIA =
      "A[CEW][SD]?T|NZ[SD]?T|(?:CHA|LH)[SD]T|CHST|FJT|NCT|PGT|SBT|SST|TOT|VUT";
  private static final String REGION =
      "(?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Brazil|Canada|Chile|Etc|Europe"
          + "|Indian|Mexico|Pacific|US)/[-+/\\w]+";
  private static final String IN_WORDS = "[a-z][-a-z. ]* Time";

  /**
   * A regular expression for any zone's name, in the syntax that Java and ONNX share. It must be
   * matched ignoring case.
   */
  static final String PATTERN =
      "(?:" + String.join("|", AMERICAS, EUROPE_AND_AFRICA, ASIA, OCEANIA, REGION, IN_WORDS) + ")";

  private ZoneNames() {}
}
