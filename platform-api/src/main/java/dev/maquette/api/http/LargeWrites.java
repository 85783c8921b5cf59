package dev.maquette.api.http;

import org.apache.catalina.connector.Connector;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.stereotype.Component;

/** Sends a typical picture in three writes, where Tomcat's 8 kB buffer takes nine. Each open connection has one. */
@Component
class LargeWrites implements TomcatConnectorCustomizer {
    @Override
    public void customize(Connector connector) {
        connector.setProperty("socket.appWriteBufSize", Integer.toString(32 << 10));
    }
}
