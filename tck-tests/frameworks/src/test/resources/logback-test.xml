<!-- The tests provoke errors on purpose, and a failure carries its own cause. -->
<configuration>
  <root level="OFF"/>
</configuration>
