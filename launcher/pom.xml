<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.maquette</groupId>
    <artifactId>maquette-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>launcher</artifactId>
  <description>The command line and the distribution archive</description>

  <properties>
    <archive.skip>false</archive.skip>
    <dist>${project.build.directory}/maquette</dist>
    <dist.name>maquette-${project.version}-${platform}</dist.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>platform-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>render-worker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>render-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>embedded-services</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>avatar-kit</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.maquette</groupId>
      <artifactId>platform-api</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.icegreen</groupId>
      <artifactId>greenmail</artifactId>
      <version>2.1.13</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Lays the product out in target/maquette and packs it. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>lay-out</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${dist}"/>
                <!-- The class archive holds for as long as the libraries keep their times. -->
                <copy todir="${dist}/lib" flatten="true" preservelastmodified="true">
                  <restrict>
                    <path refid="maven.runtime.classpath"/>
                    <name name="*.jar"/>
                  </restrict>
                  <file file="${project.build.directory}/${project.build.finalName}.jar"/>
                  <file file="${root.dir}/bin/lib/java.sh"/>
                </copy>
                <!-- These carry binaries for every platform. -->
                <delete>
                  <fileset dir="${dist}/lib" includes="embedded-redis-* jlibdeflate-* onnxruntime-* webp-imageio-*"/>
                </delete>
                <zip destfile="${dist}/lib/embedded-redis-${platform}.jar">
                  <zipfileset src="${com.github.codemonstur:embedded-redis:jar}" includes="redis-server-*-${platform}"/>
                </zip>
                <zip destfile="${dist}/lib/jlibdeflate-${platform}.jar">
                  <zipfileset src="${com.fulcrumgenomics:jlibdeflate:jar}" excludes="native/**"/>
                  <zipfileset src="${com.fulcrumgenomics:jlibdeflate:jar}" includes="native/${deflate.natives}/*"/>
                </zip>
                <loadresource property="onnx.natives">
                  <string value="${deflate.natives}"/>
                  <filterchain>
                    <replacestring from="x86_64" to="x64"/>
                  </filterchain>
                </loadresource>
                <zip destfile="${dist}/lib/onnxruntime-${platform}.jar">
                  <zipfileset src="${com.microsoft.onnxruntime:onnxruntime:jar}" excludes="ai/onnxruntime/native/**"/>
                  <zipfileset src="${com.microsoft.onnxruntime:onnxruntime:jar}" includes="ai/onnxruntime/native/${onnx.natives}/*"/>
                </zip>
                <zip destfile="${dist}/lib/webp-imageio-${platform}.jar">
                  <zipfileset src="${com.github.usefulness:webp-imageio:jar}" excludes="native/**"/>
                  <zipfileset src="${com.github.usefulness:webp-imageio:jar}" includes="native/${webp.natives}/*"/>
                </zip>
                <copy file="src/main/dist/maquette" todir="${dist}/bin"/>
                <chmod file="${dist}/bin/maquette" perm="755"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>archive</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <skip>${archive.skip}</skip>
              <target>
                <tar destfile="${project.build.directory}/${dist.name}.tar.gz" compression="gzip" longfile="posix">
                  <tarfileset dir="${dist}" prefix="${dist.name}" includes="bin/*" filemode="755"/>
                  <tarfileset dir="${dist}" prefix="${dist.name}" excludes="bin/*"/>
                  <tarfileset dir="${root.dir}" prefix="${dist.name}" includes="README.md docs/** openapi/*.json"/>
                </tar>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
