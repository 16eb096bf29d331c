<metadata>
  <groupId>org.example</groupId>
  <artifactId>words</artifactId>
  <versioning>
    <versions><version>1.0</version><version>1.1</version></versions>
  </versioning>
</metadata>
