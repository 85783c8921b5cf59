# Gives each worker an NVIDIA GPU. The host needs the driver and NVIDIA's container toolkit.
services:
  worker:
    deploy:
      resources:
        reservations:
          devices:
            - { driver: nvidia, count: 1, capabilities: [gpu, graphics, utility] }
